package dev.singlet.correction.solve.stochastic;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.KernelEquations;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Estimates a kernel for each channel of the evidence by random walks on picture and kernel in turn, coarse to fine.
 * The picture's prior starts strong, which leaves only bold sharp edges, and is halved from level to level.
 */
public final class BlindWalk {
    private static final double LEVEL_RATIO = Math.sqrt(2);
    private static final double FIRST_SIDE = 3;

    /** Turns of picture and kernel on each level, and sweeps over the picture in each. More gain nothing. */
    private static final int ROUNDS = 8;

    private static final int SWEEPS = 4;

    /** Sparse enough that one sharp edge costs less than the ramp that it blurs to. */
    private static final double EXPONENT = 0.6;

    /** The weight of the sparse gradient at full size, and the most that it reaches on coarse levels. */
    private static final double LAST_WEIGHT = 5e-4;

    private static final double MOST_WEIGHT = 0.01;
    private static final double GROWTH = 2;

    /** The weight of the cross-channel prior at full size; it is halved for each coarser level. */
    private static final double CROSS = 5e-4;

    /** A coarse quantum sharpens edges in few sweeps, and cannot follow faint texture. */
    private static final float QUANTUM = 0.04f;

    private static final float LEAST_QUANTUM = 0.001f;

    /** Weights below this share of the peak are noise; so are islands with less than {@link #SPECK} of the light. */
    private static final double FLOOR = 0.02;

    private static final double SPECK = 0.02;

    private final BlurEvidence evidence;
    private final PeriodicGrid canvas;
    private final boolean poisson;
    private final SplittableRandom random;
    private final float[][] sharp;
    private final List<Kernel> kernels;

    private BlindWalk(BlurEvidence evidence, List<Kernel> kernels, boolean poisson, SplittableRandom random) {
        this.evidence = evidence;
        this.kernels = new ArrayList<>(kernels);
        this.poisson = poisson;
        this.random = random;
        canvas = evidence.canvas(kernels.get(0).radius());
        sharp = evidence.light().planes().stream().map(canvas::extend).toArray(float[][]::new);
    }

    public static List<Kernel> estimate(BlurEvidence evidence, int radius, SolverSettings settings, Progress progress) {
        SplittableRandom random = new SplittableRandom(settings.seed());
        LocalPenalty sparse = LocalPenalties.sparseGradient(EXPONENT);
        List<BlurEvidence.Level> levels = BlurEvidence.pyramid(radius, LEVEL_RATIO, FIRST_SIDE);
        BlindWalk coarser = null;
        for (int i = 0; i < levels.size(); i++) {
            BlurEvidence.Level level = levels.get(i);
            BlurEvidence reduced = evidence.reduced(level.scale());
            // The channels move together, as the middle one asks, and the picture the other way.
            int dx = coarser == null ? 0 : KernelCleanup.offCentre(coarser.kernels.get(coarser.kernels.size() / 2), 0);
            int dy = coarser == null ? 0 : KernelCleanup.offCentre(coarser.kernels.get(coarser.kernels.size() / 2), 1);
            List<Kernel> start = coarser == null
                    ? Collections.nCopies(evidence.light().channels(), stripe(reduced, level.radius()))
                    : enlarged(coarser.kernels, dx, dy, level.radius());
            BlindWalk walk = new BlindWalk(reduced, start, settings.poissonNoise(), random);
            try {
                for (int c = 0; coarser != null && c < start.size(); c++) {
                    walk.sharp[c] = walk.canvas.enlarge(coarser.canvas, coarser.sharp[c], dx, dy);
                }
                double coarseness = Math.pow(GROWTH, levels.size() - 1 - i);
                double done = level.scale() * level.scale();
                for (int round = 0; round < ROUNDS; round++) {
                    LocalPenalty prior = sparse.times(Math.min(MOST_WEIGHT, LAST_WEIGHT * coarseness));
                    walk.improvePicture(
                            start.size() == 1
                                    ? prior
                                    : prior.plus(LocalPenalties.crossChannel().times(CROSS / coarseness)));
                    walk.improveKernels();
                    progress.reached(done / 2 * (1 + (round + 1.0) / ROUNDS));
                }
            } finally {
                walk.canvas.close();
            }
            coarser = walk;
        }
        return Objects.requireNonNull(coarser).kernels;
    }

    /** Three pixels along the axis on which the picture has the weaker gradients, as a blur along it would leave it. */
    private static Kernel stripe(BlurEvidence evidence, int radius) {
        Plane light = evidence.light().plane(0);
        double surplus = 0;
        for (int y = 1; y < light.height(); y++) {
            for (int x = 1; x < light.width(); x++) {
                surplus +=
                        Math.abs(light.at(x, y) - light.at(x - 1, y)) - Math.abs(light.at(x, y) - light.at(x, y - 1));
            }
        }
        Plane stripe = new Plane(surplus < 0 ? 3 : 1, surplus < 0 ? 1 : 3, new float[] {1, 2, 1});
        return KernelShapes.cropped(Kernel.normalised(stripe), radius);
    }

    private static List<Kernel> enlarged(List<Kernel> kernels, int dx, int dy, int radius) {
        return kernels.stream()
                .map(kernel ->
                        KernelShapes.zoomed(KernelShapes.moved(kernel, dx, dy, kernel.radius()), LEVEL_RATIO, radius))
                .toList();
    }

    private void improvePicture(LocalPenalty prior) {
        float[] counted = canvas.place(evidence.usable(), 0);
        float[] free = PictureWalk.withinReach(canvas, kernels.get(0).radius());
        List<PictureWalk.Task> tasks = new ArrayList<>();
        for (int c = 0; c < sharp.length; c++) {
            float[] light = canvas.place(evidence.light().plane(c), 0);
            Likelihood likelihood =
                    new Likelihood(canvas, kernels.get(c), light, light, poisson ? evidence.noise() : null);
            tasks.add(new PictureWalk.Task(likelihood, counted, free));
        }
        new PictureWalk(canvas, sharp, random)
                .run(tasks, prior, new RandomWalk.Gait(QUANTUM, LEAST_QUANTUM, Stochastic.STRIDE), SWEEPS);
    }

    private void improveKernels() {
        float[] inside = PictureWalk.withinReach(canvas, kernels.get(0).radius() - 1);
        for (int c = 0; c < sharp.length; c++) {
            float[] light = canvas.place(evidence.light().plane(c), 0);
            float[] weights = weights(light);
            float[][] blurred = {canvas.blank(), canvas.blank()};
            float[][] edges = {canvas.blank(), canvas.blank()};
            canvas.gradient(light, blurred[0], blurred[1]);
            canvas.gradient(sharp[c], edges[0], edges[1]);
            KernelEquations equations = new KernelEquations(canvas, kernels.get(c));
            for (int axis = 0; axis < 2; axis++) {
                Vectors.multiply(edges[axis], inside);
                equations.add(edges[axis], blurred[axis], weights);
            }
            Kernel walked = KernelWalk.improved(kernels.get(c), equations, random);
            kernels.set(c, KernelCleanup.withoutSpecks(KernelCleanup.above(walked, FLOOR), FLOOR, SPECK));
        }
    }

    /** For Poisson noise, the squared slope of the Anscombe transform, which is 1 up to the mean light. */
    private float[] weights(float[] light) {
        float[] weights = evidence.usableGradients(canvas);
        float offset = Likelihood.anscombeOffset(evidence.noise());
        float typical = (float) evidence.noise().meanLight() + offset;
        for (int i = 0; poisson && i < weights.length; i++) {
            weights[i] *= typical / Math.max(typical, light[i] + offset);
        }
        return weights;
    }
}
