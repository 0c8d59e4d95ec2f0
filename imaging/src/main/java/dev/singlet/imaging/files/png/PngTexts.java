package dev.singlet.imaging.files.png;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The metadata in a PNG file's text chunks. Before PNG had a chunk for EXIF, ImageMagick wrote such blocks there in
 * hexadecimal, as "raw profiles"; Exiv2 follows it, and so do darktable, RawTherapee, digiKam and GIMP.
 */
final class PngTexts {
    static final Set<String> TYPES = Set.of("tEXt", "zTXt", "iTXt");

    /** A keyword has at most 79 letters, and a zero after them. */
    static final int KEYWORD_BYTES = 80;

    /** A raw profile starts with its kind and its length. */
    private static final Pattern HEADING = Pattern.compile("\\s*+[^\\n]*+\\n\\s*+\\d++\\s");

    private PngTexts() {}

    static String keyword(byte[] start) {
        return new String(start, StandardCharsets.ISO_8859_1).split("\0", 2)[0];
    }

    /** A chunk's text, unpacked; empty if the chunk is cut short. */
    static byte[] text(String type, byte[] data) {
        String letters = new String(data, StandardCharsets.ISO_8859_1);
        int start = letters.indexOf(0) + 1;
        boolean packed = type.equals("zTXt");
        if (type.equals("iTXt") && start < data.length) {
            // A flag and a method of compression come first, then a language and a translated keyword.
            packed = data[start] != 0;
            start = letters.indexOf(0, letters.indexOf(0, start + 2) + 1) + 1;
        } else if (packed) {
            start++;
        }
        if (start < 1 || start >= data.length) {
            return new byte[0];
        }
        return packed ? PngChunks.inflated(data, start) : Arrays.copyOfRange(data, start, data.length);
    }

    /** The block that a raw profile spells; empty if it is none. */
    static byte[] block(byte[] text) {
        String letters = new String(text, StandardCharsets.ISO_8859_1);
        Matcher heading = HEADING.matcher(letters);
        String digits = heading.lookingAt() ? letters.substring(heading.end()).replaceAll("[\\s\\x00]++", "") : "";
        return digits.chars().allMatch(HexFormat::isHexDigit)
                ? HexFormat.of().parseHex(digits, 0, digits.length() & ~1)
                : new byte[0];
    }
}
