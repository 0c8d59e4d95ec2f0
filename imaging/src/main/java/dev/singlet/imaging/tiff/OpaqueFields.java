package dev.singlet.imaging.tiff;

import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Set;

/** Fields that are declared as plain bytes, but hold numbers or letters in their file's byte order. */
final class OpaqueFields {
    private static final byte[] UNICODE = "UNICODE\0".getBytes(StandardCharsets.US_ASCII);
    private static final Set<Integer> COMMENTS = Set.of(Tag.USER_COMMENT, Tag.GPS_METHOD, Tag.GPS_AREA);

    private OpaqueFields() {}

    /** Puts the bytes of such a field into little-endian order, in place; those of any other stay. */
    static void toLittleEndian(int tag, byte[] bytes, ByteOrder order) {
        if (COMMENTS.contains(tag)
                && bytes.length > UNICODE.length
                && Arrays.equals(bytes, 0, UNICODE.length, UNICODE, 0, UNICODE.length)) {
            if (isBigEndian(
                    new String(bytes, UNICODE.length, bytes.length - UNICODE.length, StandardCharsets.UTF_16BE),
                    order)) {
                Field.reverseWords(bytes, UNICODE.length, bytes.length, Character.BYTES);
            }
        } else if (tag >= Tag.ILLUMINANT_DATA_1 && tag <= Tag.ILLUMINANT_DATA_3 && order == ByteOrder.BIG_ENDIAN) {
            // The kind of data, then a count and fractions.
            Field.reverseWords(bytes, 0, Math.min(Short.BYTES, bytes.length), Short.BYTES);
            Field.reverseWords(bytes, Short.BYTES, bytes.length, Integer.BYTES);
        }
    }

    /** Some programs write their own order into any file. A mark shows that, and so do mostly Latin letters. */
    private static boolean isBigEndian(String asBigEndian, ByteOrder order) {
        String text = asBigEndian.replace("\0", "");
        if (text.startsWith("\uFEFF") || text.startsWith("\uFFFE")) {
            return text.startsWith("\uFEFF");
        }
        boolean big = order == ByteOrder.BIG_ENDIAN;
        long latinOtherwise = text.chars()
                .filter(letter -> (letter & (big ? 0x80FF : 0xFF80)) == 0)
                .count();
        return big != (2 * latinOtherwise > text.length() + 1);
    }
}
