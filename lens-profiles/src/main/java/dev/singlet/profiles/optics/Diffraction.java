package dev.singlet.profiles.optics;

import java.util.stream.IntStream;

/** The transfer function of a perfect round aperture. */
public final class Diffraction {
    /** Straight pieces this short follow the curve to a millionth, and spare an arc cosine for every frequency. */
    private static final int PIECES = 1024;

    private static final double[] CURVE = IntStream.rangeClosed(0, PIECES)
            .mapToDouble(i -> (double) i / PIECES)
            .map(f -> 2 / Math.PI * (Math.acos(f) - f * Math.sqrt(1 - f * f)))
            .toArray();

    private Diffraction() {}

    /** At a frequency given as a share of the cut-off, 1 / λN. */
    public static double mtf(double share) {
        if (share >= 1) {
            return 0;
        }
        int piece = (int) (share * PIECES);
        return CURVE[piece] + (share * PIECES - piece) * (CURVE[piece + 1] - CURVE[piece]);
    }

    /** The same with this share of the pupil's width obscured: the overlap of two rings, from those of their discs. */
    static double mtf(double share, double obscured) {
        if (obscured == 0) {
            return mtf(share);
        }
        double hole = obscured * obscured;
        return (mtf(share) + hole * mtf(share / obscured) - 2 * overlap(obscured, 2 * share) / Math.PI) / (1 - hole);
    }

    /** The area that a unit disc shares with a smaller one at this distance. */
    private static double overlap(double radius, double distance) {
        if (distance <= 1 - radius || distance >= 1 + radius) {
            return distance < 1 ? Math.PI * radius * radius : 0;
        }
        double chord = (distance * distance + 1 - radius * radius) / (2 * distance);
        double large = Math.acos(Math.min(1, chord));
        double small = Math.acos(Math.max(-1, Math.min(1, (distance - chord) / radius)));
        return large + radius * radius * small - distance * Math.sin(large);
    }
}
