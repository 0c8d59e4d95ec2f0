package dev.singlet.correction.blind.sparse;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.KernelEquations;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;

/**
 * Estimates a kernel from a sketch of the photo that has only its bold edges, each perfectly sharp.
 *
 * <p>Coarse to fine, two steps alternate. The sketch is x = argmin |k * x − y|² + λ · (the number of pixels with a
 * gradient), by half-quadratic splitting. The kernel is then the least-squares fit of the sketch's gradients to the
 * photo's. λ falls on each level, so that fainter edges join as the kernel improves.
 */
public final class SparseEdges {
    public static final double LEVEL_RATIO = Math.sqrt(2);

    /** A kernel of this many pixels is too small to have a wrong shape. */
    private static final double FIRST_SIDE = 4;

    /** λ stays above this many times the noise's variance, or noise would pass for edges. */
    private static final double NOISE_MARGIN = 10;

    /** Islands with less of the light are noise. */
    private static final double SPECK = 0.02;

    /** From one level to the next, an island must stand this many times higher than the floor. */
    private static final double LEVEL_FLOOR = 2.2;

    /** Below this gain of the Laplacian, that of a wave 45 pixels long, the tilt levels off. */
    private static final double LEVEL_BELOW = 0.02;

    /** Below this |K|², noise misleads the fit more than the scene's faint detail does. */
    private static final float VALLEY_POWER = 0.002f;

    private final EdgeSchedule sketching;
    private final PeriodicGrid canvas;
    private final double leastLambda;
    private final float[] blurred;
    private final float[] blurredAcross;
    private final float[] blurredDown;
    private final float[] usable;
    private final float[] usableGradients;
    private final float[] laplacian;
    private final float[] emphasis;

    /** The blurred picture, with the last sketch's prediction where it is not usable. */
    private final float[] completed;

    private final float[] across;
    private final float[] down;
    private final float[] sketch;
    private final float[] edges;
    private final float[] pull;
    private final float[] spectrum;

    private SparseEdges(PeriodicGrid canvas, BlurEvidence evidence, EdgeSchedule sketching) {
        this.canvas = canvas;
        this.sketching = sketching;
        leastLambda = NOISE_MARGIN * Math.pow(evidence.noise().sigma(), 2);
        blurred = canvas.extend(evidence.light().plane(0));
        blurredAcross = canvas.blank();
        blurredDown = canvas.blank();
        canvas.gradient(blurred, blurredAcross, blurredDown);
        usable = canvas.place(evidence.usable(), 0);
        usableGradients = evidence.usableGradients(canvas);
        laplacian = canvas.laplacian();
        emphasis = Planes.map(
                        canvas.plane(laplacian),
                        gain -> sketching.tilt() == 0 ? 1 : Math.pow(gain + LEVEL_BELOW, -sketching.tilt()))
                .samples();
        completed = blurred.clone();
        across = canvas.blank();
        down = canvas.blank();
        sketch = canvas.blank();
        edges = canvas.blank();
        pull = canvas.blank();
        spectrum = canvas.blank();
    }

    /**
     * Estimates the kernel, from coarse to fine.
     *
     * @param evidence one channel
     */
    public static Kernel estimate(BlurEvidence evidence, int radius, EdgeSchedule sketching) {
        Kernel kernel = Kernel.normalised(new Plane(3, 3, new float[] {1, 2, 1, 2, 4, 2, 1, 2, 1}));
        double zoom = 1;
        for (BlurEvidence.Level level : BlurEvidence.pyramid(radius, LEVEL_RATIO, FIRST_SIDE)) {
            kernel = KernelCleanup.midway(KernelShapes.zoomed(kernel, zoom, level.radius()));
            kernel = refined(kernel, evidence.reduced(level.scale()), sketching);
            zoom = LEVEL_RATIO;
        }
        return kernel;
    }

    /** The kernel after the rounds of one level. It stays within its square. */
    public static Kernel refined(Kernel start, BlurEvidence evidence, EdgeSchedule sketching) {
        try (PeriodicGrid canvas = evidence.canvas(start.radius())) {
            SparseEdges level = new SparseEdges(canvas, evidence, sketching);
            Kernel kernel = start;
            double fall = sketching.last() / sketching.first();
            for (int round = 0; round < sketching.rounds(); round++) {
                level.sketch(kernel, sketching.first() * Math.pow(fall, round / (sketching.rounds() - 1.0)));
                kernel = level.fit(kernel);
                double floor = sketching.floor() * KernelCleanup.typicalShare(kernel);
                kernel = KernelCleanup.withoutSpecks(KernelCleanup.above(kernel, floor), floor, SPECK);
            }
            return KernelCleanup.withoutSpecks(
                    kernel, LEVEL_FLOOR * sketching.floor() * KernelCleanup.typicalShare(kernel), SPECK);
        }
    }

    private void sketch(Kernel kernel, double wanted) {
        double lambda = wanted + leastLambda;
        Fourier fourier = canvas.fourier();
        float[] transfer = fourier.transfer(kernel.plane());
        float[] power = fourier.power(transfer);
        fourier.forward(completed, pull);
        fourier.multiplyConjugate(pull, transfer, pull);
        System.arraycopy(completed, 0, sketch, 0, sketch.length);
        for (int step = 0; step < sketching.steps(); step++) {
            float tie = (float)
                    (2 * lambda * Math.pow(sketching.tightest() / (2 * lambda), step / (sketching.steps() - 1.0)));
            keepEdges((float) (lambda / tie));
            canvas.gradientAdjoint(across, down, spectrum);
            fourier.forward(spectrum, spectrum);
            Vectors.mix(spectrum, tie, 1, pull);
            Vectors.reciprocal(sketch, power, tie, laplacian);
            Vectors.multiply(spectrum, sketch);
            fourier.inverse(spectrum, sketch);
        }
        keepEdges((float) (lambda / sketching.tightest()));
        fourier.multiply(spectrum, transfer, spectrum);
        fourier.inverse(spectrum, completed);
        System.arraycopy(blurred, 0, spectrum, 0, spectrum.length);
        Vectors.add(spectrum, -1, completed);
        Vectors.addProduct(completed, spectrum, usable);
    }

    private Kernel fit(Kernel kernel) {
        double ridge = sketching.ridge() * (Vectors.dot(across, across) + Vectors.dot(down, down));
        KernelEquations equations = new KernelEquations(canvas, kernel);
        equations.add(across, blurredAcross, usableGradients);
        equations.add(down, blurredDown, usableGradients);
        if (sketching.tilt() > 0) {
            equations.weigh(emphasis);
            equations.weigh(valleys(equations.transfer()));
        }
        return equations.solve(ridge);
    }

    /** The detail that a sketch leaves out reaches the photo through K, so it misleads the fit least where K is small. */
    private float[] valleys(float[] transfer) {
        float[] gain = canvas.fourier().power(transfer);
        Vectors.affine(gain, 1 / VALLEY_POWER, gain, 1);
        Vectors.root(gain, gain);
        Vectors.invert(gain);
        return gain;
    }

    /** The sketch's gradients, with 0 for those whose square is below the bar. */
    private void keepEdges(float bar) {
        canvas.gradient(sketch, across, down);
        mark(across, down, bar, edges);
        Vectors.multiply(across, edges);
        Vectors.multiply(down, edges);
    }

    /** A step from 0 to 1 at the bar, written without a branch so that it vectorises. */
    private static void mark(float[] across, float[] down, float bar, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = Math.max(0, Math.min(1, (across[i] * across[i] + down[i] * down[i] - bar) * 1e12f));
        }
    }
}
