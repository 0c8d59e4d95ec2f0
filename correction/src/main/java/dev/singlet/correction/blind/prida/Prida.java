package dev.singlet.correction.blind.prida;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Minimises ½ |k * x − y|² + λ TV(x) over picture and kernel at once, coarse to fine. Both gradients are taken at the
 * same point; the picture takes a plain step, and the kernel one of mirror descent, which keeps it on the simplex.
 */
public final class Prida {
    /** Twice the authors' step between levels: half the work, and half the softening of the kernel by resampling. */
    private static final double LEVEL_RATIO = 1.2;

    private static final double FIRST_SIDE = 3;

    /** λ at full size, its growth for each coarser level, and its cap. */
    private static final double LAMBDA = 6e-4;

    private static final double LAMBDA_GROWTH = 1.9;
    private static final double MOST_LAMBDA = 0.02;

    /** λ at full size is at least this many times the noise's standard deviation. */
    private static final double LAMBDA_PER_NOISE = 0.1;

    private static final int STEPS = 100;

    /** The largest change of a pixel in one step, as a share of the brightest. */
    private static final float PICTURE_STEP = 5e-3f;

    /** The same for the kernel. */
    private static final float KERNEL_STEP = 1e-3f;

    /** The share of each step that is carried into the next. It does in a hundred steps what takes a thousand. */
    private static final float MOMENTUM = 0.9f;

    private static final float KERNEL_MOMENTUM = 0.96f;

    /** This share of the peak is added to a weight to size its step; without it, weights near 0 flare up. */
    private static final double SOFT = 0.01;

    /** M: no weight grows more than this many times in one step. */
    private static final double CAP = 1000;

    /** Weights stay above this, so that any can come back. */
    private static final float LEAST_WEIGHT = 1e-7f;

    /** Gradients below this count as flat, which makes total variation smooth. */
    private static final float FLAT = 2e-3f;

    /** Mirror descent leaves no weight at 0: those below this share of the peak are dropped at the end. */
    private static final double CUT = 0.04;

    /** See {@link KernelCleanup#withoutSpecks}. */
    private static final double FLOOR = 0.08;

    private static final double SPECK = 0.02;

    private final PeriodicGrid canvas;
    private final float[] blurred;
    private final float[] usable;
    private final float[] sharp;
    private final float[] spectrum;
    private final float[] residual;
    private final float[] slope;
    private final float[] across;
    private final float[] down;
    private final float[] drift;
    private final Plane kernelDrift;
    private Kernel kernel;

    private Prida(BlurEvidence evidence, Kernel kernel, @Nullable Prida coarser) {
        this.kernel = kernel;
        Plane light = evidence.light().plane(0);
        canvas = evidence.canvas(kernel.radius());
        blurred = canvas.place(light, 0);
        usable = canvas.place(evidence.usable(), 0);
        sharp = coarser == null
                ? canvas.extend(light)
                : canvas.enlarge(
                        coarser.canvas,
                        coarser.sharp,
                        KernelCleanup.offCentre(coarser.kernel, 0),
                        KernelCleanup.offCentre(coarser.kernel, 1));
        spectrum = canvas.blank();
        residual = canvas.blank();
        slope = canvas.blank();
        across = canvas.blank();
        down = canvas.blank();
        drift = canvas.blank();
        kernelDrift = new Plane(kernel.plane().width(), kernel.plane().height());
    }

    /** The kernel, from the evidence of one channel. */
    public static Kernel estimate(BlurEvidence evidence, int radius, Progress progress) {
        List<BlurEvidence.Level> levels = BlurEvidence.pyramid(radius, LEVEL_RATIO, FIRST_SIDE);
        double lambda = Math.max(LAMBDA, LAMBDA_PER_NOISE * evidence.noise().sigma());
        Prida coarser = null;
        for (int i = 0; i < levels.size(); i++) {
            BlurEvidence.Level level = levels.get(i);
            Kernel start = coarser == null
                    ? flat(level.radius())
                    : KernelShapes.zoomed(KernelCleanup.midway(coarser.kernel), LEVEL_RATIO, level.radius());
            Prida solver = new Prida(evidence.reduced(level.scale()), start, coarser);
            try {
                float weight = (float) Math.min(MOST_LAMBDA, lambda * Math.pow(LAMBDA_GROWTH, levels.size() - 1 - i));
                for (int step = 0; step < STEPS; step++) {
                    solver.step(weight);
                }
            } finally {
                solver.canvas.close();
            }
            progress.reached(level.scale() * level.scale());
            coarser = solver;
        }
        return KernelCleanup.withoutSpecks(
                KernelCleanup.above(Objects.requireNonNull(coarser).kernel, CUT), FLOOR, SPECK);
    }

    private static Kernel flat(int radius) {
        Plane weights = new Plane(2 * radius + 1, 2 * radius + 1);
        Arrays.fill(weights.samples(), 1);
        return Kernel.normalised(weights);
    }

    private void step(float lambda) {
        Fourier fourier = canvas.fourier();
        float[] transfer = fourier.transfer(kernel.plane());
        fourier.forward(sharp, spectrum);
        fourier.multiply(spectrum, transfer, residual);
        fourier.inverse(residual, residual);
        Vectors.add(residual, -1, blurred);
        Vectors.multiply(residual, usable);
        fourier.forward(residual, residual);

        fourier.multiplyConjugate(residual, spectrum, spectrum);
        fourier.inverse(spectrum, spectrum);
        float[] kernelSlope = canvas.aroundOrigin(spectrum, kernel.radius()).samples();
        Vectors.mix(
                kernelDrift.samples(),
                KERNEL_MOMENTUM,
                rate(KERNEL_STEP, kernel.plane().samples(), kernelSlope),
                kernelSlope);
        kernel = mirrorStep(kernel, kernelDrift);

        fourier.multiplyConjugate(residual, transfer, residual);
        fourier.inverse(residual, residual);
        canvas.gradient(sharp, across, down);
        inverseLengths(across, down, slope);
        Vectors.multiply(across, slope);
        Vectors.multiply(down, slope);
        canvas.gradientAdjoint(across, down, slope);
        Vectors.mix(slope, lambda, 1, residual);
        Vectors.mix(drift, MOMENTUM, rate(PICTURE_STEP, sharp, slope), slope);
        Vectors.add(sharp, -1, drift);
    }

    /** The step size at which no value changes by more than this share of the largest. */
    private static float rate(float share, float[] values, float[] slope) {
        return share * Vectors.peak(values) / Math.max(LEAST_WEIGHT, Vectors.peak(slope));
    }

    /** k_i ← k_i · min(exp(−step_i / (k_i + ε)), M), scaled to sum to 1: each weight has a step size of its own. */
    static Kernel mirrorStep(Kernel kernel, Plane step) {
        Plane next = kernel.plane().copy();
        float[] weights = next.samples();
        double soft = SOFT * Vectors.peak(weights);
        for (int i = 0; i < weights.length; i++) {
            double weight = Math.max(LEAST_WEIGHT, weights[i]);
            weights[i] = (float) (weight * Math.min(CAP, Math.exp(-step.samples()[i] / (weight + soft))));
        }
        return KernelShapes.orIdentity(next);
    }

    private static void inverseLengths(float[] across, float[] down, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = 1 / (float) Math.sqrt(across[i] * across[i] + down[i] * down[i] + FLAT * FLAT);
        }
    }
}
