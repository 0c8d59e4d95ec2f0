package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.forward.DepthLayers;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.Effort;
import dev.singlet.correction.solve.Sharpening;
import dev.singlet.correction.solve.highlights.Glare;
import dev.singlet.correction.solve.tiling.Pool;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.LayeredField;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The one pass over the whole frame's own pixels, which starts from the working frame's solution and finds the detail that
 * is too fine for that. It reads the photo tile by tile and needs no whole-frame operator: the smooth part of the start has
 * the blur that the working frame gave it, and the rest is narrow enough for a tile to blur.
 */
final class DetailPass {
    /** The σ, in pixels of the working frame, of a blur that leaves nothing which enlarging would alias. */
    private static final double SMOOTHING = 0.8;

    /** The pixels of the working frame along its edge that this smoothing reaches past. */
    private static final int UNKNOWN_RIM = 2;

    private final SceneModel scene;
    private final Region part;
    private final TileSource start;
    private final TileSource smoothBlurred;
    private final TileSource rough;
    private final Optional<Glare> glare;
    private final int glareFactor;

    /**
     * From a part of the working frame as it was solved.
     *
     * @param blurred that solution through the lens
     * @param glareFactor the working frame's pixels to one of the glare's
     */
    DetailPass(
            SceneModel scene,
            Region part,
            ScaleSolver.Solved solved,
            Picture blurred,
            Optional<Glare> glare,
            int glareFactor) {
        this.scene = scene;
        this.part = part;
        this.glare = glare;
        this.glareFactor = glareFactor;
        int reduction = scene.working().reduction();
        Region extent = part.grown(solved.margin());
        start = TileSource.enlarged(solved.sharp(), extent, reduction);
        smoothBlurred = TileSource.enlarged(smoothed(blurred), part, reduction);
        rough = TileSource.enlarged(Pictures.sum(solved.sharp(), -1, smoothed(solved.sharp())), extent, reduction);
    }

    private static Picture smoothed(Picture picture) {
        return Pictures.map(picture, plane -> OpenCv.gaussian(plane, SMOOTHING));
    }

    Sharpening.Detail over(
            Region area, Predicate<Region> wanted, DataWeights.Terms terms, Effort effort, Progress progress) {
        WorkingFrame working = scene.working();
        Schedule schedule = Schedule.ofDetail(
                FieldShape.of(DepthLayers.atSubject(scene.stack(), working.bounds()), working.reduction()), effort);
        Tiling tiling = schedule.tiling();
        LayeredField blur = scene.layersInFocus(area.grown(tiling.side())).lens();
        int channels = blur.grid().channels();
        Region frame = scene.sensor().bounds();
        var sums = new TileSolver.Sums(Pictures.black(area, channels), area, null);
        var spectra = new NodeSpectra();
        int reach = tiling.margin() / 2;
        try (var solvers = new Pool<>(
                () -> new TileSolver(tiling, new TileBlur(blur, spectra), channels, terms, HueSplitPrior::new),
                TileSolver::close)) {
            tiling.forEach(
                    frame.grown(reach),
                    area.grown(reach),
                    0,
                    progress,
                    tile -> {
                        // Smoothing mirrors at the part's edge, so the start's blur is not known there.
                        Region read = tile.within(
                                working.under(part).within(frame).grown(-UNKNOWN_RIM * working.reduction()));
                        if (!read.isEmpty() && wanted.test(tile.grown(-reach).within(area))) {
                            var pass = new TileSolver.Pass(
                                    samples(read), read, start, smoothBlurred, rough, schedule.iterations(), false);
                            solvers.use(solver -> solver.improve(pass, tile, sums));
                        }
                    },
                    spectra::groupDone);
        }
        // The start is the working frame's solution, which the blend already holds.
        return new Sharpening.Detail(sums.estimate(), working.level().in(working.over(area)));
    }

    private Samples samples(Region region) {
        int reduction = scene.working().reduction();
        Samples samples = Samples.of(scene.sensor().part(region));
        return glare.map(strong -> strong.removeFrom(
                        samples, region.moved(-reduction * part.x(), -reduction * part.y()), reduction * glareFactor))
                .orElse(samples);
    }
}
