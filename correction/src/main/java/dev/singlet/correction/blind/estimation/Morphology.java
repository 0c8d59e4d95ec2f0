package dev.singlet.correction.blind.estimation;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Erosion, dilation and what is made of them. */
public final class Morphology {
    private Morphology() {}

    /** The plane after one of OpenCV's {@code MORPH_} operations with a square of this side. */
    public static Plane square(Plane plane, int operation, int side) {
        return OpenCv.apply(plane, (from, to) -> {
            Mat square = Imgproc.getStructuringElement(Imgproc.MORPH_RECT, new Size(side, side));
            Imgproc.morphologyEx(from, to, operation, square);
            OpenCv.release(square);
        });
    }
}
