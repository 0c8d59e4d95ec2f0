package dev.singlet.profiles.model;

/** Sine and cosine of an angle in whole turns, from a table: good to a thousandth, for sums over many rays. */
final class SineTable {
    private static final int STEPS = 4096;
    private static final float[] COSINE = new float[STEPS];

    static {
        for (int i = 0; i < STEPS; i++) {
            COSINE[i] = (float) Math.cos(2 * Math.PI * (i + 0.5) / STEPS);
        }
    }

    private SineTable() {}

    static float cos(double turns) {
        return COSINE[step(turns) & (STEPS - 1)];
    }

    static float sin(double turns) {
        return COSINE[(step(turns) - STEPS / 4) & (STEPS - 1)];
    }

    private static int step(double turns) {
        // The whole turns that are added keep the cast from rounding negative angles the other way.
        return (int) ((turns + STEPS) * STEPS);
    }
}
