package dev.singlet.pipeline.display;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import org.opencv.core.CvType;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Labels for pictures, in OpenCV's own strokes: a server may have no fonts. */
public final class Lettering {
    /** The height of a strip in which OpenCV's letters, at their own size, sit well. */
    private static final double NATURAL_HEIGHT = 52;

    private static final double BASELINE = 0.7;

    private Lettering() {}

    /** A strip of linear light with white ASCII text from its left edge, on this background. */
    public static Plane strip(String label, int width, int height, float background) {
        double scale = height / NATURAL_HEIGHT;
        Plane strokes = OpenCv.apply(new Plane(width, height), (blank, result) -> {
            // OpenCV smooths lines only on bytes.
            blank.convertTo(result, CvType.CV_8U);
            Point start = new Point(0, Math.round(BASELINE * height));
            int thickness = Math.max(1, (int) Math.round(2 * scale));
            Imgproc.putText(
                    result,
                    label,
                    start,
                    Imgproc.FONT_HERSHEY_SIMPLEX,
                    scale,
                    new Scalar(255),
                    thickness,
                    Imgproc.LINE_AA);
            result.convertTo(result, CvType.CV_32F, 1.0 / 255);
        });
        float[] samples = strokes.samples();
        for (int i = 0; i < samples.length; i++) {
            samples[i] = Math.max(background, samples[i] * samples[i]);
        }
        return strokes;
    }
}
