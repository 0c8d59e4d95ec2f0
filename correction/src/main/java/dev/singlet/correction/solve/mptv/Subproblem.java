package dev.singlet.correction.solve.mptv;

import dev.singlet.correction.solve.uniform.FourierStep;
import dev.singlet.correction.solve.uniform.Tile;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minimises ½ |k * x − y|² + Σ λ |∇x| for one channel, with ∇x held to 0 outside a support, by ADMM. It keeps its state,
 * so that a solve on a larger support starts from the one before.
 */
final class Subproblem {
    /** λ / ρ, the gradient that one step shrinks away. About that of a faint edge converges fastest. */
    private static final float SHRINK = 0.04f;

    /** With a smaller ρ, the gradients off the support take hundreds of steps to reach 0. */
    private static final float LEAST_RHO = 0.004f;

    /** r, which keeps the pull of a residual local to within about 1 / √r pixels. */
    private static final float LOCALITY = 1;

    /** The noise is taken to be at least that of this much light, since a fitted line may run to 0. */
    private static final float DARK = 0.01f;

    /** It passes white noise six times as strong, and next to nothing of a blurred scene. */
    private static final Plane FINEST = new Plane(3, 3, new float[] {1, -2, 1, -2, 4, -2, 1, -2, 1});

    /** The median size of its response to Gaussian noise of deviation 1. */
    private static final double MEDIAN_DEVIATION = 6 * 0.6745;

    private static final int SAMPLING = 7;
    private static final double LEAST_VARIANCE = 1e-10;

    /** A threshold that no gradient reaches. */
    private static final float SHUT = 1e9f;

    /** Steps between two looks at the residual, and two predictions of the unknown pixels. */
    private static final int BURST = 5;

    private static final int MOST_STEPS = 100;

    /** A solve ends when a burst changes the residual by less than this share. */
    private static final double SETTLED = 0.02;

    private final PeriodicGrid canvas;
    private final FourierStep step;
    private final float lambda;
    private final float rho;
    private final float[] smoothing;
    private final float[] perNoise;
    private final float[] relative;
    private final float[] sharp;
    private final float[] across;
    private final float[] down;
    private final float[] dualAcross;
    private final float[] dualDown;
    private final float[] kept;
    private float[] residual;

    /** Starts from the flat picture of the mean light. */
    Subproblem(PeriodicGrid canvas, Tile.Channel channel, float[] laplacian, float lambda) {
        this.canvas = canvas;
        this.lambda = lambda;
        step = new FourierStep(canvas, channel, laplacian);
        relative = channel.doubt().relative(canvas, 1);
        rho = Math.max(LEAST_RHO, lambda / SHRINK);
        smoothing = canvas.blank();
        float[] power = canvas.fourier().power(step.transfer());
        double passed = Float.MIN_NORMAL;
        for (int i = 0; i < smoothing.length; i++) {
            smoothing[i] = 1 / (laplacian[i] + LOCALITY);
            passed += power[i] * laplacian[i] * smoothing[i] * smoothing[i] / smoothing.length;
        }
        perNoise = canvas.extend(channel.light());
        passed *= Math.min(
                1, finestVariance(canvas, perNoise) / Math.pow(channel.noise().sigma(), 2));
        for (int i = 0; i < perNoise.length; i++) {
            perNoise[i] = (float) (1 / (passed * channel.noise().variance(Math.max(DARK, perNoise[i]))));
        }
        sharp = canvas.blank();
        Arrays.fill(sharp, (float) (channel.light().sum() / channel.light().samples().length));
        across = canvas.blank();
        down = canvas.blank();
        dualAcross = canvas.blank();
        dualDown = canvas.blank();
        kept = canvas.blank();
        residual = step.residual(sharp);
    }

    /** The variance that the finest detail shows. The noise model can take texture for noise; this bounds it. */
    private static double finestVariance(PeriodicGrid canvas, float[] light) {
        float[] detail = canvas.blank();
        canvas.convolve(light, canvas.fourier().transfer(FINEST), detail);
        float[] inside = canvas.cut(detail).samples();
        double[] sizes = IntStream.iterate(0, i -> i < inside.length, i -> i + SAMPLING)
                .mapToDouble(i -> Math.abs(inside[i]))
                .sorted()
                .toArray();
        return Math.pow(sizes[sizes.length / 2] / MEDIAN_DEVIATION, 2) + LEAST_VARIANCE;
    }

    Plane sharp() {
        return canvas.cut(sharp);
    }

    /** @param support positive where the gradient may differ from 0 */
    void solve(float[] support) {
        float[] thresholds = canvas.blank();
        for (int i = 0; i < thresholds.length; i++) {
            thresholds[i] = support[i] > 0 ? lambda / rho * relative[i] : SHUT;
        }
        double misfit = Double.POSITIVE_INFINITY;
        for (int done = 0; done < MOST_STEPS; done += BURST) {
            for (int i = 0; i < BURST; i++) {
                canvas.gradient(sharp, across, down);
                Vectors.add(across, 1, dualAcross);
                Vectors.add(down, 1, dualDown);
                lengths(across, down, kept);
                shareKept(kept, thresholds);
                split(across, dualAcross, kept);
                split(down, dualDown, kept);
                step.solve(across, down, rho, sharp);
                if (i % 2 == 0) {
                    step.predictUnknown();
                }
            }
            residual = step.residual(sharp);
            double before = misfit;
            misfit = Math.sqrt(Vectors.dot(residual, residual));
            if (Math.abs(before - misfit) <= SETTLED * misfit) {
                break;
            }
        }
    }

    /** ψ = |k * x − y|² + Σ λ |∇x|. */
    double objective() {
        canvas.gradient(sharp, across, down);
        lengths(across, down, kept);
        return Vectors.dot(residual, residual) + lambda * Vectors.dot(kept, relative);
    }

    /**
     * Adds |β|² to the sum, where β = argmin |∇ᵀβ − kᵀ (y − k * x)|² + r |β|²: how hard the residual pulls at each
     * gradient. The unit is the pull of noise alone.
     */
    void addViolation(float[] sum) {
        canvas.fourier().forward(residual, kept);
        canvas.fourier().multiplyConjugate(kept, step.transfer(), kept);
        Vectors.multiply(kept, smoothing);
        canvas.fourier().inverse(kept, kept);
        canvas.gradient(kept, across, down);
        Vectors.multiply(across, across);
        Vectors.addProduct(across, down, down);
        Vectors.addProduct(sum, across, perNoise);
    }

    private static void lengths(float[] across, float[] down, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = (float) Math.sqrt(across[i] * across[i] + down[i] * down[i]);
        }
    }

    private static void shareKept(float[] lengths, float[] thresholds) {
        for (int i = 0; i < lengths.length; i++) {
            lengths[i] = 1 - thresholds[i] / Math.max(lengths[i], thresholds[i]);
        }
    }

    /** From v = ∇x + u: z = kept · v, the new u = v − z, and z − u as the gradient to aim at. */
    private static void split(float[] values, float[] dual, float[] kept) {
        for (int i = 0; i < values.length; i++) {
            float z = kept[i] * values[i];
            dual[i] = values[i] - z;
            values[i] = z - dual[i];
        }
    }
}
