package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.solve.Deconvolution;
import dev.singlet.correction.solve.highlights.Glare;
import dev.singlet.correction.solve.highlights.Lamps;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.blur.LayeredField;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Cross-channel deconvolution after Heide et al., "High-Quality Computational Imaging Through Simple Lenses" (2013).
 * It goes from coarse to fine, so that a kernel's wide halo and the light behind clipped pixels are dealt with where
 * that is cheap.
 */
public final class CrossChannel implements Deconvolution {
    /** The share of the progress that goes to clipped highlights, where there are any. */
    private static final double LAMPS_SHARE = 0.2;

    /** A disc of this radius, in a scale's pixels, hides all that the scale would add to the coarser one. */
    private static final double SOFT_ENOUGH = 6;

    /** From fine to coarse, each half as wide as the one before. */
    private final List<ScaleSolver> scales = new ArrayList<>();

    /** The scale at which clipped highlights are fitted: the finest that makes their glow narrow. */
    private final int lampsDepth;

    /** Only in a flat scene: with depth, the sharpest channel changes from place to place. */
    private final Optional<LeadChannel> lead;

    private CrossChannel(
            List<LayeredField> fields,
            List<FieldShape> shapes,
            boolean flat,
            Region solved,
            Region wanted,
            FrameMap softness,
            double modelError,
            CorrectionSettings settings) {
        var terms = new DataWeights.Terms(modelError, settings.strength());
        int tooFineForLamps = 0;
        for (int depth = shapes.size() - 1; depth >= 0; depth--) {
            FieldShape shape = shapes.get(depth);
            Schedule schedule = Schedule.of(shapes, depth, settings.quality());
            FieldBlur operator = new FieldBlur(
                    fields.get(depth), scales.isEmpty() ? null : scales.get(0).blur());
            Region frame = new Region(-(solved.x() >> depth), -(solved.y() >> depth), shape.width(), shape.height());
            FrameMap soft = softness.onFrame(shape.width(), shape.height());
            double enough = depth == shapes.size() - 1 ? Double.POSITIVE_INFINITY : SOFT_ENOUGH * (1 << depth);
            Predicate<Region> needless =
                    tile -> soft.holdsIn(tile.moved(-frame.x(), -frame.y()), radius -> radius >= enough);
            scales.add(
                    0,
                    new ScaleSolver(
                            operator,
                            schedule,
                            terms,
                            frame,
                            needless,
                            depth == 0 ? Optional.of(wanted.moved(-solved.x(), -solved.y())) : Optional.empty()));
            tooFineForLamps = Math.max(tooFineForLamps, Schedule.suitsLamps(shape, depth) ? 0 : depth + 1);
        }
        lampsDepth = tooFineForLamps;
        lead = Optional.of(new LeadChannel(shapes.get(0).sharpest()))
                .filter(channel -> flat && Schedule.takesLead(shapes, settings.quality()));
    }

    /** For whole frames, whose result will be blurred again by discs with at least the radii of {@code softness}. */
    public static CrossChannel of(
            LayeredField blur, FrameMap softness, double modelError, CorrectionSettings settings) {
        List<LayeredField> fields = new ArrayList<>(List.of(blur));
        List<FieldShape> shapes = FieldShape.ofScales(blur, fields::add);
        Region frame = new Region(0, 0, blur.grid().width(), blur.grid().height());
        return new CrossChannel(fields, shapes, blur.isFlat(), frame, frame, softness, modelError, settings);
    }

    /**
     * For a part of the frame, which is solved on the scales and the tiles that the whole would have.
     *
     * @param shapes {@link FieldShape#ofScales} of the whole blur
     * @param solved the part that the observation will hold; its corner should lie on a pixel of the coarsest scale
     * @param wanted the part of that in which the result must be right
     */
    public static CrossChannel ofPart(
            LayeredField blur,
            FrameMap softness,
            List<FieldShape> shapes,
            Region solved,
            Region wanted,
            double modelError,
            CorrectionSettings settings) {
        List<LayeredField> fields = Stream.iterate(blur.part(solved), LayeredField::halved)
                .limit(shapes.size())
                .toList();
        return new CrossChannel(fields, shapes, blur.isFlat(), solved, wanted, softness, modelError, settings);
    }

    @Override
    public Picture solve(Observation observation, Progress progress) {
        return explain(observation, progress).sharp();
    }

    @Override
    public Solution explain(Observation observation, Progress progress) {
        List<Samples> pyramid = pyramid(Samples.of(observation));

        Samples reduced = pyramid.get(lampsDepth);
        if (reduced.clipped(reduced.light().bounds()).share() == 0) {
            return solve(pyramid, reduced.light(), progress);
        }
        Lamps lamps = Lamps.behind(reduced, scales.get(lampsDepth).blur(), progress.part(0, LAMPS_SHARE));
        Optional<Glare> glare = lamps.glare(reduced.light(), 1 << lampsDepth);
        if (glare.isPresent()) {
            pyramid = pyramid(glare.get().removeFrom(pyramid.get(0)));
        }
        Solution solution = solve(pyramid, lamps.start(pyramid.get(lampsDepth)), progress.part(LAMPS_SHARE, 1));
        glare.ifPresent(strong -> strong.restoreTo(solution.sharp(), observation.whiteBalance()));
        return solution;
    }

    private List<Samples> pyramid(Samples finest) {
        List<Samples> pyramid = new ArrayList<>(List.of(finest));
        while (pyramid.size() < scales.size()) {
            pyramid.add(pyramid.get(pyramid.size() - 1).halved());
        }
        return pyramid;
    }

    /** The start is at the scale of the lamps. */
    private Solution solve(List<Samples> pyramid, Picture start, Progress progress) {
        double work = scales.stream().mapToDouble(ScaleSolver::work).sum();
        double done = 0;
        Picture estimate = start;
        Solution found = new Solution(start, Optional.empty());
        for (int depth = lampsDepth + 1; depth < scales.size(); depth++) {
            estimate = Pyramid.halved(estimate);
        }
        for (int depth = scales.size() - 1; depth >= 0; depth--) {
            ScaleSolver scale = scales.get(depth);
            Progress part = progress.part(done / work, (done + scale.work()) / work);
            found = depth == scales.size() - 1
                    ? scale.solve(pyramid.get(depth), estimate, part)
                    : refine(depth, pyramid.get(depth), estimate, part);
            estimate = found.sharp();
            done += scale.work();
        }
        return found;
    }

    private Solution refine(int depth, Samples samples, Picture found, Progress progress) {
        FieldBlur coarser = scales.get(depth + 1).blur();
        return depth == 0 && lead.isPresent() && samples.mosaic() == null
                ? new Solution(lead.get().refine(scales.get(0), samples, coarser, found, progress), Optional.empty())
                : scales.get(depth).refine(samples, coarser, found, progress);
    }
}
