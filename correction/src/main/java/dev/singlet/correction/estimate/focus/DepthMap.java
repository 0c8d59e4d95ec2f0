package dev.singlet.correction.estimate.focus;

import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** How a photo was taken, as far as the photo itself tells: its aperture, and how far out of focus each place is. */
public final class DepthMap {
    /** The power of natural scenes falls with the frequency to this exponent. */
    public static final double SCENE_SLOPE = 2.3;

    /** The σ, in cells, over which windows must agree before the lens is held not to explain them. */
    private static final double VERDICT_REACH = 2.5;

    /** In simulation the right lens leaves at most 0.3 of a frame unexplained, and a wrong one 0.65 or more. */
    private static final double ANOTHER_LENS = 0.55;

    /** A frame with fewer cells than this gets no first look at a part of them, which would miss whole objects. */
    private static final int FEW_CELLS = 400;

    /** Cells lie a third of a window apart, but no more than these along the frame. */
    private static final double MOST_CELLS = 48;

    /** The share of the work that is done after each stage, in a scene with depth. */
    private static final double STATE_FOUND = 0.15;

    private static final double GLANCED = 0.25;
    private static final double DEPTHS_FOUND = 0.65;

    /** Those that lie at one distance behind the subject, in the unit of {@link LensState#defocusPixels}. */
    public record Depth(double behindSubject, FrameMap share) {}

    private final LensModel lens;
    private final LensState state;
    private final SubjectSurface subject;
    private final double step;
    private final List<Depth> depths = new ArrayList<>();
    private final FrameMap unexplained;

    /**
     * Empty for a photo that is too small to tell.
     *
     * @param opening where the aperture is known; see {@link LensState}
     * @param quick whether to take the scene for flat on the word of fewer windows
     */
    public static Optional<DepthMap> of(
            Observation observation, LensModel lens, OptionalDouble opening, boolean quick, Progress progress) {
        return ReducedPhoto.of(observation, lens.blurRadius()).map(photo -> {
            LensState state = new StateSearch(photo, lens, quick).best(opening);
            progress.reached(STATE_FOUND);
            DefocusSteps steps = DefocusSteps.of(photo, state.opening());
            double pitch = Math.max(
                    photo.band.side * photo.factor / 3.0,
                    Math.max(lens.measured().width(), lens.measured().height()) / MOST_CELLS);
            double cells = lens.measured().width() / pitch * lens.measured().height() / pitch;
            int spacing = cells < FEW_CELLS ? 1 : quick ? 3 : 2;
            if (spacing > 1) {
                var glance = new WindowScores.Brief(photo, Optional.empty(), false, lens, state, steps);
                DepthMap coarse = new DepthMap(
                        lens,
                        state,
                        new DefocusCosts(glance, spacing * pitch, progress.part(STATE_FOUND, GLANCED)),
                        spacing,
                        Optional.empty());
                if (coarse.isFlat() || coarse.isOfAnotherLens()) {
                    return coarse;
                }
            }
            var large = new WindowScores.Brief(photo, photo.inWideWindows(), false, lens, state, steps);
            var small = new WindowScores.Brief(photo.inSmallWindows(), Optional.empty(), true, lens, state, steps);
            return new DepthMap(
                    lens,
                    state,
                    new DefocusCosts(large, pitch, progress.part(GLANCED, DEPTHS_FOUND)),
                    1,
                    Optional.of(() -> new DefocusCosts(small, pitch / 2, progress.part(DEPTHS_FOUND, 1))));
        });
    }

    private DepthMap(
            LensModel lens, LensState state, DefocusCosts costs, int spacing, Optional<Supplier<DefocusCosts>> small) {
        this.lens = lens;
        step = costs.steps.unit();
        subject = SubjectSurface.of(costs, lens, state);
        this.state = state.withDefocus(subject.at(0.5, 0.5));
        unexplained = unexplained(costs, VERDICT_REACH / spacing);
        DepthBeliefs beliefs = DepthBeliefs.of(costs, subject);
        if (small.isPresent() && beliefs.share(costs.steps.zero()).sum() < costs.count() - 0.01) {
            beliefs = beliefs.outlined(small.get().get(), subject);
        }
        beliefs = beliefs.softened();

        for (int i = 0; i < costs.steps.count(); i++) {
            Plane share = beliefs.share(i);
            if (share.sum() > 0) {
                depths.add(new Depth(costs.steps.pixels()[i], onFrame(share)));
            }
        }
    }

    /** Of the windows nearby that tell the lens from a shapeless blur, the share that tells against it. */
    private FrameMap unexplained(DefocusCosts costs, double reach) {
        Plane against = new Plane(costs.columns, costs.rows);
        Plane telling = new Plane(costs.columns, costs.rows);
        for (int cell = 0; cell < costs.count(); cell++) {
            double surplus = costs.cell(cell).surplus() / DefocusCosts.MISFIT;
            telling.samples()[cell] =
                    (float) (Math.pow(costs.cell(cell).sound(), 4) * surplus * surplus / (1 + surplus * surplus));
            against.samples()[cell] = surplus > 0 ? telling.samples()[cell] : 0;
        }

        return onFrame(Planes.combine(
                OpenCv.gaussian(against, reach), OpenCv.gaussian(telling, reach), (some, all) -> some / (all + 0.1f)));
    }

    private FrameMap onFrame(Plane cells) {
        return new FrameMap(cells, lens.measured().width(), lens.measured().height());
    }

    /** The aperture and the distance, with the subject's defocus in the middle of the frame. */
    public LensState state() {
        return state;
    }

    /** The smallest difference in defocus that is told apart. */
    public double step() {
        return step;
    }

    /** The subject's defocus at a pixel. */
    public double subjectAt(double x, double y) {
        return subject.at(x / lens.measured().width(), y / lens.measured().height());
    }

    public boolean isFlat() {
        return depths.size() == 1;
    }

    /** Whether the whole scene has the blur of one state. */
    public boolean isAt(LensState other) {
        return isFlat() && depths.get(0).behindSubject == 0 && subject.terms().length == 1 && state.equals(other);
    }

    /** The depths that the scene holds; their shares sum to 1 everywhere. */
    public List<Depth> depths() {
        return depths;
    }

    /** From 0 to 1: how far the photo speaks against this lens, at any defocus. */
    public FrameMap unexplained() {
        return unexplained;
    }

    /** Whether so much of the photo speaks against the lens that where it seems to fit is chance. */
    public boolean isOfAnotherLens() {
        return unexplained.mean() > ANOTHER_LENS;
    }

    /** The defocus at each place, in the unit of {@link LensState#defocusPixels}. */
    public FrameMap defocus() {
        Plane mean = moment(1);
        for (int y = 0; y < mean.height(); y++) {
            for (int x = 0; x < mean.width(); x++) {
                mean.set(x, y, mean.at(x, y) + (float) subject.at(x / (mean.width() - 1.0), y / (mean.height() - 1.0)));
            }
        }
        return onFrame(mean);
    }

    /** From 1 where the defocus is known to a step, towards 0. */
    public FrameMap confidence() {
        return onFrame(Planes.combine(moment(1), moment(2), (mean, square) ->
                (float) (1 / (1 + Math.max(0, square - mean * mean) / Math.pow(2 * step + 0.2 * Math.abs(mean), 2)))));
    }

    private Plane moment(int order) {
        Plane first = depths.get(0).share.grid();
        Plane sum = new Plane(first.width(), first.height());
        for (Depth depth : depths) {
            Vectors.add(
                    sum.samples(),
                    (float) Math.pow(depth.behindSubject, order),
                    depth.share.grid().samples());
        }
        return sum;
    }
}
