package dev.singlet.correction.solve.stochastic;

/** The priors of the paper. An exponent below 1 makes a prior sparser than convexity allows. */
public final class LocalPenalties {
    /** Added to the light, so that matching hues turns into matching gradients in the dark. */
    private static final float DARK = 0.03f;

    /** The time step of one round of diffusion; four neighbours allow at most a quarter. */
    private static final float DIFFUSION = 0.25f;

    private LocalPenalties() {}

    /** Σ |∇|^p. */
    public static LocalPenalty sparseGradient(double exponent) {
        Power power = new Power(exponent / 2);
        return (planes, channel, i, width) -> {
            float[] x = planes[channel];
            return power.of(squaredGradient(x, i, width))
                    + power.of(squaredGradient(x, i - 1, width))
                    + power.of(squaredGradient(x, i - width, width));
        };
    }

    /** Σ |∂xx|^p + 2 |∂xy|^p + |∂yy|^p. */
    public static LocalPenalty sparseSecondDerivatives(double exponent) {
        Power power = new Power(exponent);
        return (planes, channel, i, width) -> {
            float[] x = planes[channel];
            float sum = 0;
            for (int n = -1; n <= 1; n++) {
                sum += power.of(bend(x, i + n, 1)) + power.of(bend(x, i + n * width, width));
            }
            float twists = power.of(twist(x, i, width))
                    + power.of(twist(x, i - 1, width))
                    + power.of(twist(x, i - width, width))
                    + power.of(twist(x, i - width - 1, width));
            return sum + 2 * twists;
        };
    }

    /** Σ |x_c ∇x_l − x_l ∇x_c| over channels that are next to each other, the last being next to the first. */
    public static LocalPenalty crossChannel() {
        return (planes, channel, i, width) -> {
            int count = planes.length;
            float sum = hueChange(planes[channel], planes[channel + 1 == count ? 0 : channel + 1], i, width);
            return count < 3
                    ? sum
                    : sum + hueChange(planes[channel], planes[channel == 0 ? count - 1 : channel - 1], i, width);
        };
    }

    /** For a kernel: Σ (∇²k)². */
    public static LocalPenalty smoothness() {
        return (planes, channel, i, width) -> {
            float[] k = planes[channel];
            return squaredLaplacian(k, i, width)
                    + squaredLaplacian(k, i - 1, width)
                    + squaredLaplacian(k, i + 1, width)
                    + squaredLaplacian(k, i - width, width)
                    + squaredLaplacian(k, i + width, width);
        };
    }

    /** For a kernel: Σ |k|^p. */
    public static LocalPenalty sparsity(double exponent) {
        Power power = new Power(exponent);
        return (planes, channel, i, width) -> power.of(planes[channel][i]);
    }

    /**
     * For a kernel: Σ (k − AD(k))², where AD is one round of Perona and Malik's diffusion. It evens out a trail along
     * its length, and leaves alone the steps across it that are well above {@code edge}.
     */
    public static LocalPenalty continuity(double edge) {
        float sharpness = (float) (1 / (edge * edge));
        return (planes, channel, i, width) -> {
            float[] k = planes[channel];
            return squaredFlow(k, i, width, sharpness)
                    + squaredFlow(k, i - 1, width, sharpness)
                    + squaredFlow(k, i + 1, width, sharpness)
                    + squaredFlow(k, i - width, width, sharpness)
                    + squaredFlow(k, i + width, width, sharpness);
        };
    }

    private static float squaredGradient(float[] x, int i, int width) {
        float across = x[i + 1] - x[i];
        float down = x[i + width] - x[i];
        return across * across + down * down;
    }

    private static float bend(float[] x, int i, int step) {
        return x[i - step] - 2 * x[i] + x[i + step];
    }

    private static float twist(float[] x, int i, int width) {
        return x[i] - x[i + 1] - x[i + width] + x[i + width + 1];
    }

    private static float hueChange(float[] a, float[] b, int i, int width) {
        float lightA = a[i] + DARK;
        float lightB = b[i] + DARK;
        return Math.abs(lightA * (b[i + 1] - b[i]) - lightB * (a[i + 1] - a[i]))
                + Math.abs(lightA * (b[i - 1] - b[i]) - lightB * (a[i - 1] - a[i]))
                + Math.abs(lightA * (b[i + width] - b[i]) - lightB * (a[i + width] - a[i]))
                + Math.abs(lightA * (b[i - width] - b[i]) - lightB * (a[i - width] - a[i]));
    }

    private static float squaredLaplacian(float[] k, int i, int width) {
        float laplacian = bend(k, i, 1) + bend(k, i, width);
        return laplacian * laplacian;
    }

    private static float squaredFlow(float[] k, int i, int width, float sharpness) {
        float flow = DIFFUSION
                * (flow(k[i - 1] - k[i], sharpness)
                        + flow(k[i + 1] - k[i], sharpness)
                        + flow(k[i - width] - k[i], sharpness)
                        + flow(k[i + width] - k[i], sharpness));
        return flow * flow;
    }

    private static float flow(float step, float sharpness) {
        return step / (1 + sharpness * step * step);
    }
}
