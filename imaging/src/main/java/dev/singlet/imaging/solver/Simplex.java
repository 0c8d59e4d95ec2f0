package dev.singlet.imaging.solver;

/**
 * Projects arrays onto those that are non-negative and have a given sum: subtracts one threshold from all and cuts off
 * at zero. It remembers the threshold, so that a run of similar arrays takes two or three passes each.
 */
public final class Simplex {
    /** Float rounding of the threshold leaves a sum about this far off. */
    private static final double TOLERANCE = 1e-5;

    /** Newton's method is exact after a few steps; this only ends a cycle between two neighbouring floats. */
    private static final int MOST_STEPS = 50;

    private final double sum;
    private float threshold;

    /** The sum must be positive. */
    public Simplex(double sum) {
        this.sum = sum;
    }

    /** Overwrites {@code nearest}, which must be another array, with the projection of {@code point}. */
    public void project(float[] point, float[] nearest) {
        for (int step = 0; step < MOST_STEPS; step++) {
            cutOff(point, threshold, nearest);
            double total = 0;
            int positive = 0;
            for (float value : nearest) {
                total += value;
                positive += -Float.floatToRawIntBits(value) >>> 31;
            }
            if (Math.abs(total - sum) <= TOLERANCE * sum) {
                return;
            }
            threshold = (float) (positive == 0 ? largest(point) - sum : threshold + (total - sum) / positive);
        }
    }

    /** Overwrites {@code result} with max(0, point − threshold). */
    public static void cutOff(float[] point, float threshold, float[] result) {
        for (int i = 0; i < point.length; i++) {
            float value = point[i] - threshold;
            result[i] = 0.5f * (value + Math.abs(value));
        }
    }

    private static float largest(float[] values) {
        float largest = Float.NEGATIVE_INFINITY;
        for (float value : values) {
            largest = Math.max(largest, value);
        }
        return largest;
    }
}
