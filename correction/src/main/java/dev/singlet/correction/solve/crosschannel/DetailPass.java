package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.scene.DetailFrame;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.Sharpening;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.correction.solve.highlights.Glare;
import dev.singlet.correction.solve.linear.LinearDetail;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Pool;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.LayeredField;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The one pass over a {@link DetailFrame}, which starts from the working frame's solution and finds the detail that
 * is too fine for that. It reads the photo tile by tile and needs no whole-frame operator: the smooth part of the start has
 * the blur that the working frame gave it, and the rest is narrow enough for a tile to blur.
 */
final class DetailPass {
    /** The σ, in pixels of the working frame, of a blur that leaves nothing which enlarging would alias. */
    private static final double SMOOTHING = 0.8;

    /** The pixels of the working frame along its edge that this smoothing reaches past. */
    private static final int UNKNOWN_RIM = 2;

    /**
     * Behind a wide blur the pass stops long before it converges, which smooths too; a sharp core lets the noise through at once.
     * So the strength goes with the radius of the core, is 1 at this many of the sensor's pixels, and stays between the next two.
     */
    private static final double USUAL_CORE = 4;

    private static final double LEAST_STRENGTH = 0.8;
    private static final double MOST_STRENGTH = 1.3;

    /** It takes the tiles of which this share lies at the subject, and leaves the others to {@link LinearDetail}. */
    private static final double SURE = 0.8;

    private final SceneModel scene;
    private final FieldShape shape;
    private final Region part;
    private final Region extent;
    private final Picture start;
    private final Picture smoothBlurred;
    private final Picture rough;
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
            FieldShape shape,
            ScaleSolver.Solved solved,
            Picture blurred,
            Optional<Glare> glare,
            int glareFactor) {
        this.scene = scene;
        this.part = part;
        this.shape = shape;
        this.glare = glare;
        this.glareFactor = glareFactor;
        extent = part.grown(solved.margin());
        start = solved.sharp();
        smoothBlurred = smoothed(blurred);
        rough = Pictures.sum(start, -1, smoothed(start));
    }

    private static Picture smoothed(Picture picture) {
        return Pictures.map(picture, plane -> OpenCv.gaussian(plane, SMOOTHING));
    }

    /** See {@link Sharpening#detail}. */
    Picture over(DetailFrame frame, Predicate<Region> wanted, SolverSettings settings, Progress progress) {
        Region area = frame.area();
        FieldShape fine = shape.enlarged(frame.ratio());
        Schedule schedule = Schedule.ofDetail(fine, settings.effort());
        Tiling tiling = schedule.tiling();
        int channels = scene.photo().picture().channels();
        var terms = new DataWeights.Terms(
                scene.modelError(),
                Math.max(LEAST_STRENGTH, Math.min(MOST_STRENGTH, frame.reduction() * fine.core() / USUAL_CORE))
                        * settings.strength());
        var sums = new TileSolver.Sums(Pictures.black(area, channels), area, null);
        var spectra = new NodeSpectra();
        // Smoothing mirrors at the part's edge, so the start's blur is not known there.
        Region known = frame.under(part).within(frame.held()).grown(-UNKNOWN_RIM * frame.ratio());
        int reach = tiling.margin() / 2;
        LayeredField blur = frame.subjectIn(area.grown(tiling.side()));
        try (var filters = new LinearDetail(scene, frame, tiling, settings.strength());
                var solvers = new Pool<>(
                        () -> new TileSolver(tiling, new TileBlur(blur, spectra), channels, terms, schedule.prior()),
                        TileSolver::close)) {
            tiling.forEach(
                    frame.bounds().grown(reach),
                    area.grown(reach),
                    0,
                    progress,
                    tile -> {
                        Region read = tile.within(known);
                        if (read.isEmpty() || !wanted.test(tile.grown(-reach).within(area))) {
                            return;
                        }
                        if (isAtSubject(frame.over(tile.grown(-reach)))) {
                            var pass = new TileSolver.Pass(
                                    samples(frame, read),
                                    read,
                                    TileSource.enlarged(start, extent, frame.ratio()),
                                    TileSource.enlarged(smoothBlurred, part, frame.ratio()),
                                    TileSource.enlarged(rough, extent, frame.ratio()),
                                    schedule.iterations(),
                                    false);
                            solvers.use(solver -> solver.improve(pass, tile, sums));
                        } else {
                            filters.add(tile, sums.estimate());
                        }
                    },
                    spectra::groupDone);
        }

        return sums.estimate();
    }

    private boolean isAtSubject(Region inWorkingFrame) {
        Plane share = scene.depth().shares().get(FocusStack.SUBJECT);
        return Cells.mean(share.crop(Cells.under(inWorkingFrame))) >= SURE;
    }

    private Samples samples(DetailFrame frame, Region region) {
        Samples samples = frame.samples(region);
        Region origin = frame.under(part);
        return glare.map(strong ->
                        strong.removeFrom(samples, region.moved(-origin.x(), -origin.y()), frame.ratio() * glareFactor))
                .orElse(samples);
    }
}
