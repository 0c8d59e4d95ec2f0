package dev.singlet.imaging.colour;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Reads the tone curves and primaries of an ICC profile. The JDK's colour engine only converts between profiles, at 16
 * bits and with clipping, whereas a photo should stay in its own space; see {@link TableProfile} for where it helps.
 */
public final class IccReader {
    private static final int HEADER_SIZE = 128;

    /** A table of 16-bit steps that stays this close to a standard curve means that curve. */
    private static final double SAME_CURVE = 1e-4;

    private final ByteBuffer profile;

    private IccReader(byte[] profile) {
        this.profile = ByteBuffer.wrap(profile);
    }

    /** The space of a grey or an RGB matrix profile; empty for another kind or a damaged one. */
    public static Optional<ColourSpace> read(byte[] profile) {
        try {
            return Optional.of(new IccReader(profile).space());
        } catch (IndexOutOfBoundsException | IllegalArgumentException unusable) {
            return Optional.empty();
        }
    }

    /** Whether the profile is for one channel. */
    static boolean isGrey(byte[] profile) {
        return new IccReader(profile).word(16).equals("GRAY");
    }

    private ColourSpace space() {
        require(word(36).equals("acsp") && word(20).equals("XYZ "));
        if (word(16).equals("GRAY")) {
            return new ColourSpace(name(), Primaries.SRGB, List.of(curve("kTRC")), profile.array());
        }
        require(word(16).equals("RGB "));
        int[] columns = {find("rXYZ"), find("gXYZ"), find("bXYZ")};
        double[] entries = new double[9];
        Arrays.setAll(entries, i -> fixed(columns[i % 3] + 8 + 4 * (i / 3)));
        Matrix3 toXyz = new Matrix3(entries);
        require(toXyz.isInvertible());
        return new ColourSpace(name(), toXyz, List.of(curve("rTRC"), curve("gTRC"), curve("bTRC")), profile.array());
    }

    private String name() {
        try {
            int at = find("desc");
            String name = word(at).equals("mluc")
                    ? new String(
                            profile.array(),
                            at + profile.getInt(at + 24),
                            profile.getInt(at + 20),
                            StandardCharsets.UTF_16BE)
                    : new String(profile.array(), at + 12, profile.getInt(at + 8), StandardCharsets.US_ASCII);
            return name.replaceAll("[^ -~]", "");
        } catch (IndexOutOfBoundsException | IllegalArgumentException unnamed) {
            return "Embedded profile";
        }
    }

    private ToneCurve curve(String tag) {
        int at = find(tag);
        require(word(at).equals("para") || word(at).equals("curv"));
        ToneCurve curve = word(at).equals("para") ? formula(at) : sampled(at);
        require(IntStream.rangeClosed(0, 255).allMatch(i -> Math.abs(curve.toLight(i / 255.0)) < 2)
                && curve.toLight(1) > curve.toLight(0));
        for (ToneCurve standard : List.of(ToneCurve.LINEAR, ToneCurve.SRGB)) {
            if (IntStream.rangeClosed(0, 255)
                    .allMatch(i -> Math.abs(curve.toLight(i / 255.0) - standard.toLight(i / 255.0)) < SAME_CURVE)) {
                return standard;
            }
        }
        return curve;
    }

    private ToneCurve sampled(int at) {
        int count = profile.getInt(at + 8);
        require(count >= 0 && count <= (profile.limit() - at - 12) / 2);
        if (count < 2) {
            return ToneCurve.gamma(count == 0 ? 1 : profile.getChar(at + 12) / 256.0);
        }
        double[] light = new double[count];
        Arrays.setAll(light, i -> profile.getChar(at + 12 + 2 * i) / 65535.0);
        return ToneCurve.of(stored -> {
            double position = stored * (count - 1);
            int below = Math.max(0, Math.min(count - 2, (int) position));
            return light[below] + (position - below) * (light[below + 1] - light[below]);
        });
    }

    /** All five kinds are (a x + b)^g + e from d upwards, and c x + f below. */
    private ToneCurve formula(int at) {
        int kind = profile.getChar(at + 8);
        double[] p = new double[7];
        for (int i = 0; i < new int[] {1, 3, 4, 5, 7}[kind]; i++) {
            p[i] = fixed(at + 12 + 4 * i);
        }
        return switch (kind) {
            case 0 -> ToneCurve.gamma(p[0]);
            case 1, 2 -> ToneCurve.of(x -> Math.pow(Math.max(0, p[1] * x + p[2]), p[0]) + p[3]);
            default -> ToneCurve.of(x -> x >= p[4] ? Math.pow(p[1] * x + p[2], p[0]) + p[5] : p[3] * x + p[6]);
        };
    }

    private int find(String tag) {
        for (int i = 0; i < profile.getInt(HEADER_SIZE); i++) {
            int entry = HEADER_SIZE + 4 + 12 * i;
            if (word(entry).equals(tag)) {
                return profile.getInt(entry + 4);
            }
        }
        throw new IllegalArgumentException("no " + tag);
    }

    private String word(int at) {
        return new String(profile.array(), at, 4, StandardCharsets.US_ASCII);
    }

    private double fixed(int at) {
        return profile.getInt(at) / 65536.0;
    }

    private static void require(boolean sound) {
        if (!sound) {
            throw new IllegalArgumentException("not a usable profile");
        }
    }
}
