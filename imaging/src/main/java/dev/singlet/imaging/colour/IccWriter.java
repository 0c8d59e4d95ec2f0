package dev.singlet.imaging.colour;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;

/** Makes ICC profiles of version 2, which every program reads. */
public final class IccWriter {
    private static final int HEADER_SIZE = 128;
    private static final int CURVE_POINTS = 1024;

    private IccWriter() {}

    /** The profile to tag a grey or an RGB file with: the one that the space came from if that fits, or a new one. */
    public static byte[] profile(ColourSpace space, boolean grey) {
        byte[] original = space.profile();
        if (original != null && IccReader.isGrey(original) == grey) {
            return original;
        }
        Map<String, byte[]> tags = new LinkedHashMap<>();
        byte[] name = ascii(space.name() + '\0');
        // The rest of a description holds its Unicode and Macintosh forms, left empty.
        tags.put(
                "desc",
                tag("desc", name.length + 82).putInt(name.length).put(name).array());
        tags.put("cprt", tag("text", 16).put(ascii("No copyright")).array());
        tags.put("wtpt", xyz(Primaries.D50));
        if (grey) {
            tags.put("kTRC", curve(space.curve(0)));
        }
        for (int c = 0; c < 3 && !grey; c++) {
            Matrix3 toXyz = space.toXyz();
            tags.put("rgb".charAt(c) + "XYZ", xyz(toXyz.at(0, c), toXyz.at(1, c), toXyz.at(2, c)));
            tags.put("rgb".charAt(c) + "TRC", curve(space.curve(c)));
        }
        return assemble(tags, grey);
    }

    private static byte[] assemble(Map<String, byte[]> tags, boolean grey) {
        int free = HEADER_SIZE + 4 + 12 * tags.size();
        int size = free + tags.values().stream().mapToInt(IccWriter::padded).sum();
        ByteBuffer profile = ByteBuffer.allocate(size);
        profile.putInt(size).putInt(0).putInt(0x02100000).put(ascii(grey ? "mntrGRAYXYZ " : "mntrRGB XYZ "));
        // A fixed date, so that the same photo always makes the same file.
        profile.putShort((short) 2000).putShort((short) 1).putShort((short) 1);
        profile.put(36, ascii("acsp")).put(68, xyz(Primaries.D50), 8, 12);
        profile.position(HEADER_SIZE).putInt(tags.size());
        for (Map.Entry<String, byte[]> tag : tags.entrySet()) {
            profile.put(ascii(tag.getKey())).putInt(free).putInt(tag.getValue().length);
            profile.put(free, tag.getValue());
            free += padded(tag.getValue());
        }
        return profile.array();
    }

    private static int padded(byte[] tag) {
        return (tag.length + 3) / 4 * 4;
    }

    private static byte[] curve(ToneCurve curve) {
        long exponent = Math.round(256 * Math.log(curve.toLight(0.5)) / Math.log(0.5));
        if (Math.abs(curve.toLight(0.02) / Math.pow(0.02, exponent / 256.0) - 1) < 1e-6) {
            return tag("curv", 6).putInt(1).putShort((short) exponent).array();
        }
        ByteBuffer table = ByteBuffer.allocate(2 * CURVE_POINTS);
        for (int i = 0; i < CURVE_POINTS; i++) {
            double light = Math.max(0, Math.min(1, curve.toLight(i / (CURVE_POINTS - 1.0))));
            table.putShort((short) Math.round(65535 * light));
        }
        return tag("curv", 4 + table.limit())
                .putInt(CURVE_POINTS)
                .put(table.array())
                .array();
    }

    private static byte[] xyz(double... colour) {
        ByteBuffer numbers = ByteBuffer.allocate(12);
        for (double value : colour) {
            numbers.putInt((int) Math.round(65536 * value));
        }
        return tag("XYZ ", numbers.limit()).put(numbers.array()).array();
    }

    private static ByteBuffer tag(String type, int size) {
        return ByteBuffer.allocate(8 + size).put(ascii(type)).putInt(0);
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
