package dev.singlet.correction.solve.stochastic;

/** |x|^p as a broken line with 16 pieces an octave: continuous, right to 0.02%, and far quicker than Math.pow. */
final class Power {
    /** Leaves a float's exponent and the first four bits of its mantissa. */
    private static final int SHIFT = 19;

    private static final int PIECES = 1 << 12;

    private final float[] slopes = new float[PIECES];
    private final float[] offsets = new float[PIECES];

    Power(double exponent) {
        for (int i = 0; Float.isFinite(Float.intBitsToFloat((i + 1) << SHIFT)); i++) {
            double from = Float.intBitsToFloat(i << SHIFT);
            double to = Float.intBitsToFloat((i + 1) << SHIFT);
            double slope = (Math.pow(to, exponent) - Math.pow(from, exponent)) / (to - from);
            slopes[i] = (float) Math.min(Float.MAX_VALUE, slope);
            offsets[i] = (float) (Math.pow(from, exponent) - slope * from);
        }
    }

    float of(float x) {
        int piece = Float.floatToRawIntBits(x) >>> SHIFT & PIECES - 1;
        return slopes[piece] * Math.abs(x) + offsets[piece];
    }
}
