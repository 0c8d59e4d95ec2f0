package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.forward.FocusStack;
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
 * The one pass over the whole frame's own pixels, which starts from the working frame's solution and finds the detail that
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
     * So the strength goes with the radius of the core, is 1 at this many pixels, and stays between the next two.
     */
    private static final double USUAL_CORE = 4;

    private static final double LEAST_STRENGTH = 0.8;
    private static final double MOST_STRENGTH = 1.3;

    /** It takes the tiles of which this share lies at the subject, and leaves the others to {@link LinearDetail}. */
    private static final double SURE = 0.8;

    private final SceneModel scene;
    private final FieldShape shape;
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
        int reduction = scene.working().reduction();
        Region extent = part.grown(solved.margin());
        start = TileSource.enlarged(solved.sharp(), extent, reduction);
        smoothBlurred = TileSource.enlarged(smoothed(blurred), part, reduction);
        rough = TileSource.enlarged(Pictures.sum(solved.sharp(), -1, smoothed(solved.sharp())), extent, reduction);
    }

    private static Picture smoothed(Picture picture) {
        return Pictures.map(picture, plane -> OpenCv.gaussian(plane, SMOOTHING));
    }

    /** See {@link Sharpening#detail}. */
    Picture over(Region area, Predicate<Region> wanted, SolverSettings settings, Progress progress) {

        WorkingFrame working = scene.working();
        Schedule schedule = Schedule.ofDetail(shape, settings.effort());
        Tiling tiling = schedule.tiling();
        int channels = scene.photo().picture().channels();
        var terms = new DataWeights.Terms(
                scene.modelError(),
                Math.max(
                                LEAST_STRENGTH,
                                Math.min(MOST_STRENGTH, shape.unreduced().core() / USUAL_CORE))
                        * settings.strength());
        var sums = new TileSolver.Sums(Pictures.black(area, channels), area, null);
        var spectra = new NodeSpectra();
        Region frame = scene.sensor().bounds();
        // Smoothing mirrors at the part's edge, so the start's blur is not known there.
        Region known = working.under(part).within(frame).grown(-UNKNOWN_RIM * working.reduction());
        int reach = tiling.margin() / 2;
        LayeredField blur = scene.subjectIn(area.grown(tiling.side()));
        try (var filters = new LinearDetail(scene, tiling, settings.strength());
                var solvers = new Pool<>(
                        () -> new TileSolver(
                                tiling, new TileBlur(blur, spectra), channels, terms, HueSplitPrior::ofSlopes),
                        TileSolver::close)) {
            tiling.forEach(
                    frame.grown(reach),
                    area.grown(reach),
                    0,
                    progress,
                    tile -> {
                        Region read = tile.within(known);
                        if (read.isEmpty() || !wanted.test(tile.grown(-reach).within(area))) {
                            return;
                        }
                        if (isAtSubject(tile.grown(-reach))) {
                            var pass = new TileSolver.Pass(
                                    samples(read), read, start, smoothBlurred, rough, schedule.iterations(), false);
                            solvers.use(solver -> solver.improve(pass, tile, sums));
                        } else {
                            filters.add(tile, sums.estimate(), area);
                        }
                    },
                    spectra::groupDone);
        }

        return sums.estimate();
    }

    private boolean isAtSubject(Region tile) {
        Plane share = scene.depth().shares().get(FocusStack.SUBJECT);
        return Cells.mean(share.crop(Cells.under(scene.working().over(tile)))) >= SURE;
    }

    private Samples samples(Region region) {
        int reduction = scene.working().reduction();
        Samples samples = Samples.of(scene.sensor().part(region));
        return glare.map(strong -> strong.removeFrom(
                        samples, region.moved(-reduction * part.x(), -reduction * part.y()), reduction * glareFactor))
                .orElse(samples);
    }
}
