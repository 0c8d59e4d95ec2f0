package dev.singlet.correction.solve.linear;

import dev.singlet.correction.estimate.Level;
import dev.singlet.correction.estimate.SensorFrame;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.forward.Optics;
import dev.singlet.correction.forward.SubjectPlane;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.parallel.Pool;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.psf.LensBlur;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

/**
 * The linear candidate of one blur, prepared once for the frames of a stream. Its filters depend on the sensor's noise but on
 * no scene, so the same frame always comes out the same. Fresh memory is slow, so a result is valid only until the
 * next frame comes. One thread uses it at a time.
 */
public final class StreamFilter implements UnaryOperator<Photo> {
    /** A tile's margin is this many times the blur's radius, and at least the next. */
    private static final double MARGIN_RADII = 1.5;

    private static final int LEAST_MARGIN = 12;

    /** A tile is at least this many margins wide. */
    private static final int MARGINS_A_TILE = 9;

    /** About the bytes that the filters take for each sample of a frame. */
    public static final int BYTES_PER_SAMPLE = 24;

    private final SensorFrame first;
    private final Tiling tiling;
    private final float[] crossFade;
    private final Picture sharp;
    private final Pool<TileCandidates> makers;
    private final Map<Region, TileCandidates.Prepared> filters = new ConcurrentHashMap<>();

    /** For frames that have the size, the channels and the noise of this one. */
    public StreamFilter(Photo frame, LensBlur blur, double strength) {
        first = SensorFrame.of(frame, null, blur);
        int margin = Math.max(LEAST_MARGIN, (int) (MARGIN_RADII * LensModel.typicalRadius(blur.field())));
        int side = 2 * Integer.highestOneBit(MARGINS_A_TILE * margin - 1);
        tiling = new Tiling(side, Math.max(margin, side / (2 * MARGINS_A_TILE)));
        crossFade = tiling.crossFade(tiling.margin() / 2);
        sharp = Pictures.black(first.bounds(), frame.picture().channels());
        var stack = new FocusStack(new Optics.Fixed(blur.field()), SubjectPlane.IN_FOCUS, 1);
        Level like = first.developed(new Region(0, 0, 1, 1));
        makers = new Pool<>(
                () -> new TileCandidates(side, like, stack, false, blur.modelError(), strength), TileCandidates::close);
    }

    @Override
    public Photo apply(Photo frame) {
        Region all = first.bounds();
        Level level =
                new SensorFrame(frame, null, first.style(), first.bad().guessedIn(frame), first.noise()).developed(all);
        Parallel.forEach(sharp.channels(), c -> Arrays.fill(sharp.plane(c).samples(), 0));
        tiling.forEach(
                all.grown(tiling.margin() / 2),
                0,
                Progress.NONE,
                tile -> makers.use(maker -> maker.of(
                        level,
                        tile,
                        filters.computeIfAbsent(tile, place -> maker.prepare(level, place)),
                        (step, channel, candidate) -> {
                            Vectors.multiply(candidate, crossFade);
                            Planes.addTo(sharp.plane(channel), tile, candidate);
                        })));
        return first.style().redo(frame.with(sharp));
    }
}
