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
}
