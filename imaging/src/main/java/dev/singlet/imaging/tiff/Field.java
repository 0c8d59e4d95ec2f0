package dev.singlet.imaging.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The value of one TIFF tag: its type's number in the format, and its bytes in little-endian order. */
public record Field(int type, byte[] bytes) {
    private static final int BYTE = 1;
    private static final int TEXT = 2;
    private static final int SHORT = 3;
    private static final int LONG = 4;
    private static final int RATIONAL = 5;
    private static final int OPAQUE = 7;
    private static final int SIGNED_RATIONAL = 10;
    private static final int DOUBLE = 12;

    /** Text in UTF-8, from EXIF 3.0. It is kept as plain text, which older programs read as UTF-8 too. */
    private static final int UTF8 = 129;

    /** The bytes in one value of each type; 0 where no such type is defined. */
    private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

    static int sizeOf(int type) {
        return type < SIZES.length ? SIZES[type] : type == UTF8 ? 1 : 0;
    }

    /** A field from a file's bytes, which it takes over. */
    static Field stored(int type, byte[] bytes, ByteOrder order) {
        if (order == ByteOrder.BIG_ENDIAN) {
            reverseWords(bytes, 0, bytes.length, type == RATIONAL || type == SIGNED_RATIONAL ? 4 : sizeOf(type));
        }
        return new Field(type == UTF8 ? TEXT : type, bytes);
    }

    /** Turns round each whole word of this many bytes in a range. */
    static void reverseWords(byte[] bytes, int from, int to, int word) {
        for (int start = from; start + word <= to; start += word) {
            for (int low = start, high = start + word - 1; low < high; low++, high--) {
                byte kept = bytes[low];
                bytes[low] = bytes[high];
                bytes[high] = kept;
            }
        }
    }

    public static Field ofText(String text) {
        return new Field(TEXT, (text + '\0').getBytes(StandardCharsets.UTF_8));
    }

    public static Field ofOpaque(byte[] bytes) {
        return new Field(OPAQUE, bytes);
    }

    public static Field ofBytes(byte[] bytes) {
        return new Field(BYTE, bytes);
    }

    public static Field ofBytes(int... values) {
        ByteBuffer buffer = ByteBuffer.allocate(values.length).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.of(values).forEach(value -> buffer.put((byte) value));
        return new Field(BYTE, buffer.array());
    }

    public static Field ofShorts(int... values) {
        ByteBuffer buffer = ByteBuffer.allocate(2 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.of(values).forEach(value -> buffer.putShort((short) value));
        return new Field(SHORT, buffer.array());
    }

    /** Unsigned numbers of 32 bits. */
    public static Field ofLongs(long... values) {
        ByteBuffer buffer = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        for (long value : values) {
            buffer.putInt((int) value);
        }
        return new Field(LONG, buffer.array());
    }

    /** A block of bytes that is by custom declared as numbers of 32 bits, padded to fit. */
    public static Field ofWords(byte[] bytes) {
        return new Field(LONG, Arrays.copyOf(bytes, (bytes.length + 3) & ~3));
    }

    public static Field ofRationals(double... values) {
        return new Field(RATIONAL, fractions(values));
    }

    public static Field ofSignedRationals(double... values) {
        return new Field(SIGNED_RATIONAL, fractions(values));
    }

    private static byte[] fractions(double[] values) {
        ByteBuffer buffer = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        for (double value : values) {
            int denominator = 1_000_000_000;
            while (denominator > 1 && Math.abs(value) * denominator > Integer.MAX_VALUE) {
                denominator /= 10;
            }
            buffer.putInt((int) Math.round(value * denominator)).putInt(denominator);
        }
        return buffer.array();
    }

    boolean isFraction() {
        return type == RATIONAL;
    }

    public int count() {
        return bytes.length / sizeOf(type);
    }

    /** The field fit to be written again, without a camera's padding; empty if blank, or of a type only BigTIFF has. */
    Optional<Field> tidy() {
        if (type != TEXT) {
            return type <= DOUBLE && bytes.length > 0 ? Optional.of(this) : Optional.empty();
        }
        byte[] terminated = Arrays.copyOf(bytes, textLength() + 1);
        return text().isEmpty() ? Optional.empty() : Optional.of(new Field(TEXT, terminated));
    }

    /** The value at this index, whatever its type; a fraction over 0 is not finite. */
    public double number(int index) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int at = index * sizeOf(type);
        return switch (type) {
            case SHORT -> buffer.getChar(at);
            case LONG, 13 -> Integer.toUnsignedLong(buffer.getInt(at));
            case RATIONAL ->
                (double) Integer.toUnsignedLong(buffer.getInt(at)) / Integer.toUnsignedLong(buffer.getInt(at + 4));
            case 6 -> buffer.get(at);
            case 8 -> buffer.getShort(at);
            case 9 -> buffer.getInt(at);
            case SIGNED_RATIONAL -> (double) buffer.getInt(at) / buffer.getInt(at + 4);
            case 11 -> buffer.getFloat(at);
            case DOUBLE -> buffer.getDouble(at);
            case 16, 17, 18 -> (double) buffer.getLong(at);
            default -> Byte.toUnsignedInt(buffer.get(at));
        };
    }

    /** The text up to its first zero byte, without the spaces that cameras pad it with. */
    public String text() {
        return new String(bytes, 0, textLength(), StandardCharsets.UTF_8).strip();
    }

    private int textLength() {
        int length = 0;
        while (length < bytes.length && bytes[length] != 0) {
            length++;
        }
        return length;
    }
}
