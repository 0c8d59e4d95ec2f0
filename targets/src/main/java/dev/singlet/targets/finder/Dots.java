package dev.singlet.targets.finder;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.targets.registration.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Finds dark dots on light ground, in a picture scaled so that patches would lie {@value #PITCH} pixels apart. */
final class Dots {
    /** A field is then five pixels wide, which is enough to place a dot and to read a mark. */
    static final int PITCH = 32;

    /** The difference of these two Gaussians changes sign at a dot's rim. */
    private static final double INNER_SIGMA = 2.0;

    private static final double OUTER_SIGMA = 3.2;

    /** A dot is the strongest within a square of this side, which holds no second dot at any rotation. */
    private static final int ALONE_WITHIN = 21;

    /** A sharp dot answers with 0.4 of the light round it; one under the heaviest usable blur with a tenth of that. */
    private static final double LEAST_STRENGTH = 0.01;

    /** Light below this share of the picture's mean is too dim for its contrast to be believed. */
    private static final double DIM_SHARE = 0.05;

    private Dots() {}

    /** A dot, and its contrast against the light round it. */
    record Dot(Point place, double strength) {}

    /** The peaks of a picture, strongest first. */
    static List<Dot> peaks(Plane response) {
        Plane strongest = OpenCv.apply(response, (source, result) -> {
            Mat square = Imgproc.getStructuringElement(Imgproc.MORPH_RECT, new Size(ALONE_WITHIN, ALONE_WITHIN));
            Imgproc.dilate(source, result, square);
            OpenCv.release(square);
        });
        List<Dot> dots = new ArrayList<>();
        // The mirrored border doubles whatever is dark at the edge.
        int margin = (int) (2 * INNER_SIGMA);
        for (int y = margin; y < response.height() - margin; y++) {
            for (int x = margin; x < response.width() - margin; x++) {
                float here = response.at(x, y);
                float left = response.at(x - 1, y);
                float above = response.at(x, y - 1);
                if (here >= LEAST_STRENGTH && here == strongest.at(x, y) && here > left && here > above) {
                    Point place = new Point(
                            x + top(left, here, response.at(x + 1, y)), y + top(above, here, response.at(x, y + 1)));
                    dots.add(new Dot(place, here));
                }
            }
        }
        dots.sort(Comparator.comparingDouble(Dot::strength).reversed());
        return dots;
    }

    /** The picture as shares above and below the light round each place, which takes out lamps and vignetting. */
    static Plane contrast(Plane picture) {
        Plane contrast =
                OpenCv.apply(picture, (source, result) -> Imgproc.blur(source, result, new Size(PITCH, PITCH)));
        float[] samples = contrast.samples();
        float dim = (float) (DIM_SHARE * picture.sum() / samples.length);
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (picture.samples()[i] - samples[i]) / (Math.max(0, samples[i]) + dim);
        }
        return contrast;
    }

    /** A picture that peaks at the dots, made from the contrast of the real one. */
    static Plane in(Plane contrast) {
        float[] inner = OpenCv.gaussian(contrast, INNER_SIGMA).samples();
        Plane response = OpenCv.gaussian(contrast, OUTER_SIGMA);
        for (int i = 0; i < inner.length; i++) {
            response.samples()[i] -= inner[i];
        }
        return response;
    }

    private static double top(double before, double here, double after) {
        return (after - before) / (2 * (2 * here - before - after));
    }
}
