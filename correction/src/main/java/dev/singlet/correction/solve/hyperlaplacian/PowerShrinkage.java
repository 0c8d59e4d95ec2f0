package dev.singlet.correction.solve.hyperlaplacian;

/**
 * w = argmin |w|^α + β/2 (w − v)², for 0 &lt; α &lt; 2.
 *
 * <p>With s = β^(−1/(2−α)), the answer is s times that for v/s and β = 1. So one table serves every β, and β may differ
 * from pixel to pixel.
 */
final class PowerShrinkage {
    private static final int ENTRIES = 1 << 14;

    /** Entries for each unit of v/s. Past the table's end, v − w is small beside v and nearly constant. */
    private static final float DENSITY = 128;

    /** More than double precision can resolve. */
    private static final int BISECTIONS = 60;

    private final double exponent;

    /** w / v at the middle of each step. */
    private final float[] kept = new float[ENTRIES];

    PowerShrinkage(double exponent) {
        if (!(exponent > 0 && exponent < 2)) {
            throw new IllegalArgumentException("the exponent must lie between 0 and 2, not " + exponent);
        }
        this.exponent = exponent;
        for (int i = 0; i < ENTRIES; i++) {
            double v = (i + 0.5) / DENSITY;
            kept[i] = (float) (exact(v) / v);
        }
    }

    /** The s of this β. */
    double unit(double beta) {
        return Math.pow(beta, -1 / (2 - exponent));
    }

    /** Replaces each v by its minimiser from the table, where 1/s = perUnit · factor. */
    void apply(float[] values, float[] perUnit, float factor) {
        float[] table = kept;
        for (int i = 0; i < values.length; i++) {
            values[i] *= table[Math.min(ENTRIES - 1, (int) (Math.abs(values[i]) * perUnit[i] * factor * DENSITY))];
        }
    }

    /** The minimiser for β = 1 and v ≥ 0: in closed form for α = 1/2 and 2/3, and by bisection otherwise. */
    double exact(double v) {
        // Below α = 1 the minimiser jumps from 0 to this value, where the two cost the same.
        double least = exponent < 1 ? Math.pow(2 * (1 - exponent), 1 / (2 - exponent)) : 0;
        if (v <= least + exponent * Math.pow(least, exponent - 1)) {
            return 0;
        }
        if (exponent == 0.5) {
            return cubicRoot(v);
        }
        return exponent == 2.0 / 3 ? quarticRoot(v) : bisected(v, least);
    }

    /** The larger root below v of w (w − v)² = 1/4, by the trigonometric solution of a cubic. */
    private static double cubicRoot(double v) {
        double angle = Math.acos(Math.pow(3 / v, 1.5) / 4);
        return 2 * v / 3 * (1 + Math.cos(2 * (Math.PI - angle) / 3));
    }

    /** The larger real root of w (w − v)³ = −8/27: Ferrari's solution of t⁴ − v t + 2/3 = 0, with w = t³. */
    private static double quarticRoot(double v) {
        double z = 27 * v * v / (32 * Math.sqrt(2));
        double third = Math.cbrt(z + Math.sqrt(z * z - 1));
        double resolvent = Math.sqrt(2 * Math.sqrt(2) / 3 * (third + 1 / third));
        double t = (resolvent + Math.sqrt(2 * v / resolvent - resolvent * resolvent)) / 2;
        return t * t * t;
    }

    private double bisected(double v, double least) {
        double low = least;
        double high = v;
        for (int i = 0; i < BISECTIONS; i++) {
            double w = (low + high) / 2;
            if (w + exponent * Math.pow(w, exponent - 1) < v) {
                low = w;
            } else {
                high = w;
            }
        }
        return low;
    }
}
