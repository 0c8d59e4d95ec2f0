package dev.singlet.calibration.estimation;

import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import java.util.List;
import java.util.function.IntFunction;

/** Carries kernels from the coarsest copy of the shots to their full size, refitting the cores at each level. */
final class CoarseToFine {

    /**
     * In its own pixels, each level refits at most this radius of a kernel. The wings beyond have no detail that the
     * level before did not show.
     */
    private static final int LARGEST_CORE = 31;

    /** Nor more than this share of the nodes' spacing, or there would be nearly as many unknowns as pixels. */
    private static final double CORE_IN_SPACINGS = 0.33;

    /** Going up a level, a kernel is cut to the radius that holds this share of its light. */
    private static final double KEPT_LIGHT = 0.997;

    /** A sweep that leaves this share of the held-out squared error is the last: each gains a fifth of the one before. */
    private static final double SETTLED = 0.9;

    /** Up to this {@link Tally#residual}, the noise hides no error of the kernels that would show in a correction. */
    private static final double CLEAN = 0.05;

    private final FrameSizes sizes;
    private final IntFunction<List<LevelledShot>> levels;
    private final boolean photographed;

    /**
     * @param levels the evidence after so many halvings, in planes that the fit may change
     * @param photographed whether the pattern is itself a shot
     */
    CoarseToFine(FrameSizes sizes, IntFunction<List<LevelledShot>> levels, boolean photographed) {
        this.sizes = sizes;
        this.levels = levels;
        this.photographed = photographed;
    }

    /**
     * @param coarsest the kernels at the grid's nodes, in pixels of the coarsest copy
     * @param noisePowers the fit is done once its residual is this many times the noise's power
     */
    ChannelFit fit(NodeGrid grid, List<Plane> coarsest, int mostSweeps, double noisePowers, Progress progress) {
        List<Plane> kernels = coarsest;
        for (int halvings = sizes.halvings() - 1; halvings > 0; halvings--) {
            FieldFit fit = begin(grid.reduced(1 << halvings), levels.apply(halvings), kernels);
            fit.sweep(true);
            // A level only has to hand over good wings and a fair start. The next one fits all of a small kernel anew.
            if (fit.kernels().stream().anyMatch(kernel -> 2 * KernelPlanes.radius(kernel) > LARGEST_CORE)) {
                fit.halfSweep();
            }
            kernels = fit.tidyKernels();
            progress.reached(Math.pow(4, -halvings));
        }
        List<LevelledShot> evidence = levels.apply(0);
        List<HeldOut> heldOut = evidence.stream()
                .map(one -> HeldOut.takenFrom(one, photographed))
                .toList();
        FieldFit fit = begin(grid, evidence, kernels);
        Plane residual = fit.residuals().get(0);
        int badSamples = 0;
        double error = Double.POSITIVE_INFINITY;
        for (int sweep = 1; sweep <= mostSweeps; sweep++) {
            fit.sweep(true);
            progress.reached(1 - Math.pow(0.5, sweep));
            for (int i = 0; sweep == 1 && i < evidence.size(); i++) {
                badSamples += ResidualOutliers.leaveOut(
                        fit.residuals().get(i),
                        evidence.get(i).weight(),
                        heldOut.get(i).weight());
            }
            Tally tally = heldOut.get(0).tally(residual, Planes.bounds(residual));
            if (tally.error() > SETTLED * error || tally.error() <= noisePowers * tally.noise()) {
                break;
            }
            // A photographed pattern has an uneven spectrum, and still gains once its error is near the noise.
            if (!photographed && SETTLED * tally.error() <= tally.noise()) {
                // A further sweep would be the last, and its first half gains most of that.
                if (tally.residual() > CLEAN) {
                    fit.halfSweep();
                }
                break;
            }
            error = tally.error();
        }
        return new ChannelFit(grid, evidence, heldOut, fit, badSamples);
    }

    private static FieldFit begin(NodeGrid grid, List<LevelledShot> evidence, List<Plane> kernels) {
        List<Plane> doubled = Parallel.map(grid.size(), node -> KernelPlanes.doubled(kernels.get(node)));
        int largest = doubled.stream().mapToInt(KernelPlanes::radius).max().orElseThrow();
        int coreRadius = (int) Math.min(LARGEST_CORE, CORE_IN_SPACINGS * grid.spacing());
        return new FieldFit(grid, evidence, KernelSizes.fitted(grid, doubled, KEPT_LIGHT, 1, largest), coreRadius);
    }
}
