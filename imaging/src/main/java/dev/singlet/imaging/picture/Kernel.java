package dev.singlet.imaging.picture;

/**
 * The image of a point: blurred = kernel * sharp, by true convolution. It is non-negative, sums to 1 and has odd sides.
 * The point itself lies at the middle sample, so light that is off centre shifts the picture.
 */
public record Kernel(Plane plane) {
    /** Rounding to float moves a sum by far less than this; a forgotten normalisation moves it by more. */
    private static final double SUM_TOLERANCE = 1e-3;

    public Kernel {
        if (plane.width() % 2 == 0 || plane.height() % 2 == 0) {
            throw new IllegalArgumentException("a kernel needs odd sides");
        }
        for (float weight : plane.samples()) {
            if (!(weight >= 0)) {
                throw new IllegalArgumentException("a kernel cannot hold " + weight);
            }
        }
        if (!(Math.abs(plane.sum() - 1) <= SUM_TOLERANCE)) {
            throw new IllegalArgumentException("a kernel must sum to 1, not " + plane.sum());
        }
    }

    /** The kernel of these weights, with negative ones set to zero and the rest scaled to sum to 1. */
    public static Kernel normalised(Plane weights) {
        Plane plane = weights.copy();
        dropNegatives(plane.samples());
        divide(plane.samples(), (float) plane.sum());
        return new Kernel(plane);
    }

    private static void dropNegatives(float[] samples) {
        for (int i = 0; i < samples.length; i++) {
            samples[i] = 0.5f * (samples[i] + Math.abs(samples[i]));
        }
    }

    private static void divide(float[] samples, float by) {
        for (int i = 0; i < samples.length; i++) {
            samples[i] /= by;
        }
    }

    /** The kernel that changes nothing. */
    public static Kernel identity() {
        return new Kernel(new Plane(1, 1, new float[] {1}));
    }

    public int radiusX() {
        return plane.width() / 2;
    }

    public int radiusY() {
        return plane.height() / 2;
    }

    /** The larger of the two radii. */
    public int radius() {
        return Math.max(radiusX(), radiusY());
    }

    /** The share of light that lands this far from the point; 0 outside the kernel. */
    public float at(int dx, int dy) {
        return Math.abs(dx) > radiusX() || Math.abs(dy) > radiusY() ? 0 : plane.at(dx + radiusX(), dy + radiusY());
    }
}
