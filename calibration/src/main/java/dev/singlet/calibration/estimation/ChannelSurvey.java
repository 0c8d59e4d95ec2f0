package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One channel's views with their light, level and surround settled: ready to be fitted, coarse to fine. */
public final class ChannelSurvey {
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

    /** Whether any view has bands from a flickering lamp. They are divided out. */
    public boolean isBanded() {
        return surveys.stream().anyMatch(CoarseFit::isBanded);
    }

    /** The light on the first view. */
    public Brightness brightness() {
        return surveys.get(0).brightness();
    }

    /** The radius of the typical kernel, in pixels of the full frame. */
    public double usualRadius() {
        return surveys.get(0).kernels().usualRadius();
    }

    /** Fits a kernel at each node, in at most this many sweeps at full size. */
    public ChannelFit fit(NodeGrid grid, int mostSweeps, Progress progress) {
        return fit(grid, mostSweeps, 0, progress);
    }

    /** The same for a caller who wants only the residual: done once that is this many times the noise's power. */
    public ChannelFit fit(NodeGrid grid, int mostSweeps, double noisePowers, Progress progress) {
        return new CoarseToFine(scale, this::evidence, views.get(0).photographed())
                .fit(grid, surveys.get(0).kernels().on(grid), mostSweeps, noisePowers, progress);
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
