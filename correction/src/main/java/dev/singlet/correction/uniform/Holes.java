package dev.singlet.correction.uniform;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import org.opencv.imgproc.Imgproc;

/** A first guess at missing pixels, so that whatever the file holds there never reaches a solver. */
public final class Holes {
    private Holes() {}

    /** The plane, filled in smoothly from ever coarser averages wherever {@code present} is 0. */
    public static Plane filled(Plane plane, Plane present) {
        Plane weighted = plane.copy();
        Samples.multiply(weighted.samples(), present.samples());
        return spread(weighted, present);
    }

    private static Plane spread(Plane weighted, Plane weights) {
        int width = weights.width();
        int height = weights.height();
        if (width * height == 1) {
            return new Plane(1, 1, new float[] {weights.at(0, 0) > 0 ? weighted.at(0, 0) / weights.at(0, 0) : 0});
        }
        Plane result = OpenCv.resized(spread(half(weighted), half(weights)), width, height, Imgproc.INTER_LINEAR);
        for (int i = 0; i < width * height; i++) {
            if (weights.samples()[i] > 0) {
                result.samples()[i] = weighted.samples()[i] / weights.samples()[i];
            }
        }
        return result;
    }

    private static Plane half(Plane plane) {
        return OpenCv.resized(plane, (plane.width() + 1) / 2, (plane.height() + 1) / 2, Imgproc.INTER_AREA);
    }
}
