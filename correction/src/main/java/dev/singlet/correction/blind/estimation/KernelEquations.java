package dev.singlet.correction.blind.estimation;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;

/**
 * The misfit ½ Σ w (k * s − b)² of pairs of sharp and blurred derivatives, as a quadratic in the kernel.
 *
 * <p>Its slope at the kernel it was made for is exact. Its curvature ignores the weights, which must not exceed 1; that
 * makes it a convolution, and errs towards shorter steps.
 */
public final class KernelEquations {
    private static final int DESCENT_STEPS = 60;

    private final PeriodicGrid canvas;
    private final Kernel kernel;
    private final float[] transfer;
    private final float[] slope;
    private final float[] power;
    private final float[] work;

    /** @param kernel square */
    public KernelEquations(PeriodicGrid canvas, Kernel kernel) {
        this.canvas = canvas;
        this.kernel = kernel;
        transfer = canvas.fourier().transfer(kernel.plane());
        slope = canvas.blank();
        power = canvas.blank();
        work = canvas.blank();
    }

    /** The kernel's spectrum on the canvas, to be read only. */
    public float[] transfer() {
        return transfer;
    }

    /** Adds one derivative. The sharp array is used up. */
    public void add(float[] sharp, float[] blurred, float[] weights) {
        Fourier fourier = canvas.fourier();
        float[] spectrum = sharp;
        float[] residual = work;
        fourier.forward(sharp, spectrum);
        fourier.multiply(spectrum, transfer, residual);
        fourier.inverse(residual, residual);
        Vectors.add(residual, -1, blurred);
        Vectors.multiply(residual, weights);
        fourier.forward(residual, residual);
        fourier.multiplyConjugate(residual, spectrum, residual);
        Vectors.add(slope, 1, residual);
        fourier.multiplyConjugate(spectrum, spectrum, spectrum);
        Vectors.add(power, 1, spectrum);
    }

    /** Weighs the misfit's frequencies by this gain, once all derivatives are added. */
    public void weigh(float[] gain) {
        Vectors.multiply(slope, gain);
        Vectors.multiply(power, gain);
    }

    /** The derivative by each weight of the kernel. */
    public Plane slope() {
        return lags(slope, kernel.radius());
    }

    /** The second derivative by two weights, as a function of their offset; twice the kernel's radius. */
    public Plane curvature() {
        return lags(power, 2 * kernel.radius());
    }

    /**
     * The non-negative kernel with the least misfit + ½ ridge |k|², by accelerated projected descent. It is scaled to
     * sum to 1 only afterwards, which lets the sharp side's contrast follow.
     */
    public Kernel solve(double ridge) {
        int side = kernel.plane().width();
        try (PeriodicGrid small = new PeriodicGrid(side, side, kernel.radius())) {
            float[] curvature = small.fourier().transfer(curvature());
            float rate = (float) (1 / (Vectors.peak(curvature) + ridge + Float.MIN_NORMAL));
            float[] next = small.blank();
            float[] weights = small.place(kernel.plane(), 0);
            small.convolve(weights, curvature, next);
            float[] target = small.place(slope(), 0);
            Vectors.mix(target, -1, 1, next);
            Plane unbounded = new Plane(side, side);
            Arrays.fill(unbounded.samples(), Float.MAX_VALUE);
            float[] most = small.place(unbounded, 0);
            float[] none = small.blank();
            float[] ahead = weights.clone();
            for (int step = 0; step < DESCENT_STEPS; step++) {
                small.convolve(ahead, curvature, next);
                Vectors.mix(next, -rate, (float) (1 - rate * ridge), ahead);
                Vectors.add(next, rate, target);
                Vectors.clamp(next, none, most);
                float momentum = step / (step + 3f);
                System.arraycopy(next, 0, ahead, 0, next.length);
                Vectors.mix(ahead, 1 + momentum, -momentum, weights);
                System.arraycopy(next, 0, weights, 0, next.length);
            }
            return KernelShapes.orIdentity(small.cut(weights));
        }
    }

    private Plane lags(float[] spectrum, int radius) {
        canvas.fourier().inverse(spectrum, work);
        return canvas.aroundOrigin(work, radius);
    }
}
