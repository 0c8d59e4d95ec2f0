package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.ResidualDetail;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.forward.DepthLayers;
import dev.singlet.correction.scene.DetailFrame;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.Effort;
import dev.singlet.correction.solve.Sharpening;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.correction.solve.highlights.Glare;
import dev.singlet.correction.solve.highlights.Lamps;
import dev.singlet.correction.solve.linear.LinearDetail;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Cross-channel deconvolution after Heide et al., "High-Quality Computational Imaging Through Simple Lenses" (2013).
 * It goes from coarse to fine, so that a kernel's wide halo and the light behind clipped pixels are dealt with where
 * that is cheap. A part of the frame is solved on the scales and the tiles that the whole would have.
 */
public final class CrossChannel implements Sharpening {
    /** The share of the progress that goes to clipped highlights, where there are any. */
    private static final double LAMPS_SHARE = 0.2;

    /** A disc of this radius, in a scale's pixels, hides all that the scale would add to the coarser one. */
    private static final double SOFT_ENOUGH = 6;

    private final SceneModel scene;
    private final Region part;
    private final SolverSettings settings;

    /** From fine to coarse, each half as wide as the one before. */
    private final List<ScaleSolver> scales = new ArrayList<>();

    /** The scale at which clipped highlights are fitted: the finest that makes their glow narrow. */
    private final int lampsDepth;

    private @Nullable DetailPass detail;

    /** For a part of the working frame, whose corner should lie on a pixel of the coarsest scale. */
    public CrossChannel(SceneModel scene, Region part, SolverSettings settings) {
        this.scene = scene;
        this.part = part;
        this.settings = settings;
        // Reducing a frame averages away its noise, but not the error of its PSFs.
        var reduced = new DataWeights.Terms(
                scene.modelError(),
                settings.strength() / Math.sqrt(scene.working().reduction()));
        DepthLayers layers = scene.layers(part);
        List<LayeredField> fields = new ArrayList<>(List.of(layers.lens()));
        Region all = scene.working().bounds();
        List<FieldShape> shapes = part.equals(all)
                ? FieldShape.ofScales(fields.get(0), scene.working().reduction(), fields::add)
                : FieldShape.ofScales(
                        scene.layers(all).lens(),
                        scene.working().reduction(),
                        coarser -> fields.add(fields.get(fields.size() - 1).halved()));
        FrameMap softness = layers.leastDisc();
        for (int depth = shapes.size() - 1; depth >= 0; depth--) {
            FieldShape shape = shapes.get(depth);
            PsfField grid = fields.get(depth).grid();
            FrameMap soft = softness.onFrame(grid.width(), grid.height());
            double enough = depth == shapes.size() - 1 ? Double.POSITIVE_INFINITY : SOFT_ENOUGH * (1 << depth);
            scales.add(
                    0,
                    new ScaleSolver(
                            new FieldBlur(
                                    fields.get(depth),
                                    scales.isEmpty() ? null : scales.get(0).blur()),
                            Schedule.of(
                                    shapes,
                                    depth,
                                    settings.effort(),
                                    fields.get(0).isFlat()),
                            reduced,
                            new Region(-(part.x() >> depth), -(part.y() >> depth), shape.width(), shape.height()),
                            tile -> soft.holdsIn(tile, radius -> radius >= enough)));
        }
        lampsDepth = (int)
                shapes.stream().filter(shape -> !Schedule.suitsLamps(shape)).count();
    }

    @Override
    public Sharp inWorkingFrame(Progress progress) {
        List<Samples> pyramid = pyramid(scene.working().samples().crop(part));
        Samples reduced = pyramid.get(lampsDepth);
        Picture start = reduced.light();
        Optional<Glare> glare = Optional.empty();
        boolean clipped = reduced.clipped(start.bounds()).share() > 0;
        if (clipped) {
            Lamps lamps = Lamps.behind(reduced, scales.get(lampsDepth).blur(), progress.part(0, LAMPS_SHARE));
            glare = lamps.glare(reduced.light());
            if (glare.isPresent()) {
                pyramid = pyramid(glare.get()
                        .removeFrom(pyramid.get(0), pyramid.get(0).light().bounds(), 1 << lampsDepth));
            }
            start = lamps.start(pyramid.get(lampsDepth));
        }
        ScaleSolver.Solved solved = solve(pyramid, start, progress.part(clipped ? LAMPS_SHARE : 0, 1));
        Samples samples = pyramid.get(0);
        Picture sharp = solved.sharp().crop(samples.light().bounds().moved(solved.margin(), solved.margin()));
        // The solver rings where it mistakes the depth.
        if (scene.working().reduction() > 1 && scene.depth().hasLoneSubject()) {
            detail = new DetailPass(
                    scene,
                    part,
                    FieldShape.of(
                            DepthLayers.atSubject(scene.stack(), scene.working().bounds()),
                            scene.working().reduction()),
                    solved,
                    Pictures.sum(samples.light(), -1, solved.residual()),
                    glare,
                    1 << lampsDepth);
        }
        glare.ifPresent(strong ->
                strong.restoreTo(sharp, 1 << lampsDepth, scene.working().level().whiteBalance()));
        // With depth the solver ignores some of the photo, and what that was is wanted afterwards.
        return new Sharp(
                sharp,
                scales.get(0).blur().layers().isFlat()
                        ? Optional.empty()
                        : Optional.of(ResidualDetail.of(samples, solved.residual())));
    }

    @Override
    public Picture detail(DetailFrame frame, Predicate<Region> wanted, Progress progress) {
        scales.clear();

        // A few iterations do not fill a mosaic's gaps.
        return detail == null || (settings.effort() == Effort.LOW && frame.isMosaic())
                ? LinearDetail.over(scene, settings.strength(), frame, wanted, progress)
                : detail.over(frame, wanted, settings, progress);
    }

    private List<Samples> pyramid(Samples finest) {
        List<Samples> pyramid = new ArrayList<>(List.of(finest));
        while (pyramid.size() < scales.size()) {
            pyramid.add(pyramid.get(pyramid.size() - 1).halved());
        }
        return pyramid;
    }

    /** The start is at the scale of the lamps. */
    private ScaleSolver.Solved solve(List<Samples> pyramid, Picture start, Progress progress) {
        Picture coarsest = start;
        for (int depth = lampsDepth + 1; depth < scales.size(); depth++) {
            coarsest = Pyramid.halved(coarsest);
        }
        TileSource guess = TileSource.of(coarsest, 0);
        TileSource blurred = null;
        double work = scales.stream().mapToDouble(ScaleSolver::work).sum();
        double done = 0;
        for (int depth = scales.size() - 1; ; depth--) {
            ScaleSolver scale = scales.get(depth);
            ScaleSolver.Solved found = scale.solve(
                    pyramid.get(depth), guess, blurred, progress.part(done / work, (done + scale.work()) / work));
            if (depth == 0) {
                return found;
            }
            guess = TileSource.enlarged(
                    found.sharp(), pyramid.get(depth).light().bounds().grown(found.margin()), 2);
            blurred = TileSource.enlarged(
                    Pictures.sum(pyramid.get(depth).light(), -1, found.residual()),
                    found.residual().bounds(),
                    2);
            done += scale.work();
        }
    }
}
