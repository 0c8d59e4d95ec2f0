package dev.singlet.correction.blind;

import dev.singlet.correction.blind.estimation.Morphology;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.util.List;
import java.util.Optional;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * An estimate of softness is one compromise for a window, in which the sharp rim of a defocused lamp may lie beside a soft
 * face. Removing it from an edge that never had it digs a dark ring, with coloured ones beyond. The level beside an edge
 * shows in the photo, and a true result is darker than that only in lines, which some channel shows too. Where it is darker
 * all the same, the photo is kept; and in the window round that place nothing may fall below its level.
 */
final class HaloLimit {
    /** The side in pixels of the square in which a soft edge reaches the level beside it, and of the widest line. */
    private static final int SIDE = 15;

    /** Blur leaves a line at least a third of its depth, in the sharpest channel. */
    private static final float DEEPENING = 2;

    /** Shortfalls are averaged over cells of this side, so that a speck of noise is none. */
    private static final int CELL = 3;

    /** In sRGB values: true results fall short by up to the first, and a shortfall of the second is plainly a ring. */
    private static final double TOLERATED = 0.04;

    private static final double PLAIN = 0.08;

    /** The sides in cells of the square that an edge's rings fill, and of the window that shares its estimate. */
    private static final int RING_CELLS = 15;

    private static final int WINDOW_CELLS = 145;

    /** A window is doubted from this many ringed cells on, and wholly from twice as many: the ring of one small lamp. */
    private static final double TELLING_CELLS = 10;

    private HaloLimit() {}

    /** The result without its rings; nothing if it has none. */
    static Optional<Photo> of(Photo photo, Photo sharp) {
        Picture before = StoredValues.of(photo).picture();
        Picture after = StoredValues.of(sharp).picture();
        List<Plane> levels =
                Parallel.map(before.channels(), c -> Morphology.square(before.plane(c), Imgproc.MORPH_ERODE, SIDE));
        Plane rings = rings(before, levels, after);
        if (Vectors.peak(rings.samples()) == 0) {
            return Optional.empty();
        }
        float[] kept = enlarged(Morphology.square(rings, Imgproc.MORPH_DILATE, RING_CELLS), before);
        Plane ringed = OpenCv.apply(rings, (from, to) -> Imgproc.blur(from, to, new Size(WINDOW_CELLS, WINDOW_CELLS)));
        float[] doubted = enlarged(
                Planes.map(
                        ringed,
                        share -> Math.max(0, Math.min(1, share * WINDOW_CELLS * WINDOW_CELLS / TELLING_CELLS - 1))),
                before);
        Parallel.forEach(after.channels(), c -> {
            float[] was = before.plane(c).samples();
            float[] level = levels.get(c).samples();
            float[] values = after.plane(c).samples();
            for (int i = 0; i < values.length; i++) {
                values[i] += doubted[i] * Math.max(0, level[i] - values[i]);
                values[i] += kept[i] * (was[i] - values[i]);
            }
        });
        return Optional.of(StoredValues.toLight(sharp.with(after)));
    }

    /** From 0 to 1 for each cell. */
    private static Plane rings(Picture before, List<Plane> levels, Picture after) {
        Plane lines = Morphology.square(
                largest(Parallel.map(
                        before.channels(), c -> Morphology.square(before.plane(c), Imgproc.MORPH_BLACKHAT, SIDE))),
                Imgproc.MORPH_DILATE,
                CELL);
        Plane shortfall = largest(Parallel.map(
                after.channels(),
                c -> Planes.combine(levels.get(c), after.plane(c), (level, value) -> level - Math.max(0, value))));
        Vectors.add(shortfall.samples(), -DEEPENING, lines.samples());
        Vectors.lift(shortfall.samples(), 0);
        return Planes.map(
                OpenCv.resized(shortfall, shortfall.width() / CELL, shortfall.height() / CELL, Imgproc.INTER_AREA),
                depth -> Math.max(0, Math.min(1, (depth - TOLERATED) / (PLAIN - TOLERATED))));
    }

    private static Plane largest(List<Plane> planes) {
        return planes.stream().reduce((a, b) -> Planes.combine(a, b, Math::max)).orElseThrow();
    }

    private static float[] enlarged(Plane cells, Picture frame) {
        return OpenCv.resized(OpenCv.gaussian(cells, 1), frame.width(), frame.height(), Imgproc.INTER_LINEAR)
                .samples();
    }
}
