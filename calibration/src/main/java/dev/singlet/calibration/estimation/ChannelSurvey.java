package dev.singlet.calibration.estimation;

import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One channel's views with their light, level and surround settled: ready to be fitted, coarse to fine. */
public final class ChannelSurvey {
    /** On the way up a level only has to hand over good wings and a fair start. */
    private static final int COARSE_SWEEPS = 2;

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

    private final List<ChannelView> views;
    private final FrameSizes scale;
    private final List<List<ViewLevel>> pyramids;
    private final List<CoarseFit> surveys;

    /**
     * @param views the one with most exposures first
     * @param allowed the part of the frame to look at
     */
    public ChannelSurvey(List<ChannelView> views, Pixels allowed) {
        this.views = views;
        scale = new FrameSizes(views.get(0).shot().width(), views.get(0).shot().height());
        pyramids = views.stream()
                .map(view -> ViewLevel.pyramid(view, scale.halvings()))
                .toList();
        surveys = IntStream.range(0, views.size())
                .mapToObj(i -> new CoarseFit(views.get(i), pyramids.get(i).get(scale.halvings() - 1), scale, allowed))
                .toList();
    }

    /** How badly a smoothly changing blur explains a region of the first view: RMS error over RMS contrast. */
    public double misfit(Region region) {
        return surveys.get(0).misfit(region);
    }

    /** How bright the ink is in the first view, as in {@link ChannelView#leastInk}. */
    public double ink() {
        return surveys.get(0).ink();
    }

    /** The radius of the typical kernel, in pixels of the full frame. */
    public double usualRadius() {
        return surveys.get(0).usualRadius();
    }

    /** Fits a kernel at each node, in at most this many sweeps at full size. */
    public ChannelFit fit(NodeGrid grid, int mostSweeps, Progress progress) {
        return fit(grid, mostSweeps, 0, progress);
    }

    /** The same for a caller who wants only the residual: done once that is this many times the noise's power. */
    public ChannelFit fit(NodeGrid grid, int mostSweeps, double noisePowers, Progress progress) {
        List<Plane> kernels = surveys.get(0).kernelsOn(grid);
        for (int halvings = scale.halvings() - 1; halvings > 0; halvings--) {
            FieldFit fit = begin(grid.reduced(1 << halvings), evidence(halvings), kernels);
            for (int sweep = 0; sweep < COARSE_SWEEPS; sweep++) {
                fit.sweep(true);
            }
            kernels = fit.tidyKernels();
            progress.reached(Math.pow(4, -halvings));
        }
        List<LevelledShot> evidence = evidence(0);
        List<HeldOut> heldOut = evidence.stream()
                .map(one -> HeldOut.takenFrom(one, views.get(0).photographed()))
                .toList();
        FieldFit fit = begin(grid, evidence, kernels);
        Plane residual = fit.residuals().get(0);
        int badSamples = 0;
        double error = Double.POSITIVE_INFINITY;
        for (int sweep = 1; sweep <= mostSweeps; sweep++) {
            fit.sweep(true);
            progress.reached(1 - Math.pow(0.5, sweep));
            for (int i = 0; sweep == 1 && i < views.size(); i++) {
                badSamples += ResidualOutliers.leaveOut(
                        fit.residuals().get(i),
                        evidence.get(i).weight(),
                        heldOut.get(i).weight());
            }
            Tally tally = heldOut.get(0).tally(residual, Planes.bounds(residual));
            if (tally.error() > SETTLED * error || tally.error() <= noisePowers * tally.noise()) {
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

    private List<LevelledShot> evidence(int halvings) {
        List<LevelledShot> all = new ArrayList<>();
        for (int i = 0; i < views.size(); i++) {
            ChannelView view = views.get(i);
            CoarseFit survey = surveys.get(i);
            LevelledShot evidence = halvings == 0
                    ? survey.evidence(view)
                    : survey.evidence(pyramids.get(i).get(halvings - 1));
            Vectors.scale(
                    evidence.weight().samples(),
                    (float) view.exposures() / views.get(0).exposures());
            all.add(evidence);
        }
        return all;
    }
}
