package dev.singlet.correction.render;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.Level;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import org.opencv.imgproc.Imgproc;

/**
 * Finds a thin thing in focus, such as a twig, that was taken for its background. The networks miss it, and the perfect lens's
 * disc would melt it. But before that disc the solver's channels ring there, each in its own way, which makes fine colour that
 * neither the photo nor the result's own edges account for.
 */
final class FalseColour {
    /** The σ of fine detail, and that of coarse detail in a picture of half the size, in pixels of the halved working frame. */
    private static final double FINE = 1.25;

    private static final double COARSE = 2;

    /** Rings are judged over the first σ in cells. They fade out slowly, so the verdict spreads by the second. */
    private static final double REACH = 3;

    private static final double SPREAD = 2;

    /** A sharp scene has this much power in fine colour for each unit in fine brightness, and of coarse colour in the photo. */
    private static final float COLOUR_OF_EDGES = 0.05f;

    private static final float COLOUR_OF_PATCHES = 0.15f;

    /** The power of detail that nobody sees, in roots of the light. */
    private static final float INVISIBLE = 2e-5f;

    /** The RMS of fine colour over what is accounted for, at which suspicion begins and at which it is sure. */
    private static final double SUSPECT = 2;

    private static final double SURE = 2.8;

    private FalseColour() {}

    /** From 0 to 1 for each cell of a part of the working frame, from the solver's picture of it. */
    static Plane in(Level level, Region part, Picture sharp) {
        Region cells = Cells.under(part);
        Picture before = shown(level.in(part), level);
        FineDetail was = FineDetail.of(before, FINE);
        FineDetail is = FineDetail.of(shown(sharp, level), FINE);
        Plane allowed =
                nearby(Cells.sum(List.of(was.colour(), is.brightness()), i -> i == 0 ? 1 : COLOUR_OF_EDGES), cells);
        Vectors.add(
                allowed.samples(),
                COLOUR_OF_PATCHES,
                nearby(FineDetail.of(Pyramid.halved(before), COARSE).colour(), cells)
                        .samples());
        Plane verdict = Planes.combine(nearby(is.colour(), cells), allowed, (seen, expected) -> (float) Math.max(
                0, Math.min(1, (Math.sqrt(Math.abs(seen / (expected + INVISIBLE))) - SUSPECT) / (SURE - SUSPECT))));
        return Planes.map(OpenCv.gaussian(verdict, SPREAD), share -> Math.min(1, 2 * share));
    }

    /** Halved, white-balanced, and cut off where the sensor clipped, since a lamp's colour beyond that is never seen. */
    private static Picture shown(Picture picture, Level level) {
        return new Picture(Parallel.map(
                picture.channels(),
                c -> Planes.map(
                        Pyramid.halved(picture.plane(c)),
                        light -> Math.min(level.balance(c) * light, level.clipLevel()))));
    }

    private static Plane nearby(Plane plane, Region cells) {
        return OpenCv.gaussian(OpenCv.resized(plane, cells.width(), cells.height(), Imgproc.INTER_AREA), REACH);
    }
}
