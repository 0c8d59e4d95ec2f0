package dev.singlet.calibration.scenes;

import dev.singlet.imaging.files.raw.Demosaic;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.targets.registration.Match;
import java.util.List;
import java.util.function.Supplier;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * A scene shot wide open and stopped down. The photos are read anew for each channel, so many pairs take little memory.
 *
 * @param matches pixels of the wide-open shot, and roughly where the other shows the same
 */
public record ScenePair(Supplier<Photo> wideOpen, Supplier<Photo> stoppedDown, List<Match> matches) {
    /** What the plain interpolation of a Bayer sensor's green, and of its red or blue, does to a picture on average. */
    private static final float[] GREEN_TAPS = {0, 1 / 8f, 0, 1 / 8f, 4 / 8f, 1 / 8f, 0, 1 / 8f, 0};

    private static final float[] RED_TAPS = {
        1 / 16f, 2 / 16f, 1 / 16f, 2 / 16f, 4 / 16f, 2 / 16f, 1 / 16f, 2 / 16f, 1 / 16f
    };

    /**
     * A channel of a stopped-down shot as the sharp picture. The plain interpolation of a mosaic aliases. In the
     * wide-open shot that is harmless noise, but here it would pass for detail that the lens lost. So this one is
     * demosaiced well, and then softened as the plain interpolation softens the other.
     */
    static Plane sharpPicture(Photo stoppedDown, int channel) {
        Picture picture = stoppedDown.picture();
        if (stoppedDown.mosaic().isEmpty()) {
            return picture.plane(channel);
        }
        double[] greyWorld = picture.planes().stream()
                .mapToDouble(plane -> 1 / Math.max(1, plane.sum()))
                .toArray();
        Plane full = Demosaic.alongEdges(picture, stoppedDown.mosaic().get(), greyWorld)
                .plane(channel);
        Mat taps = OpenCv.toMat(new Plane(3, 3, channel == picture.referenceChannel() ? GREEN_TAPS : RED_TAPS));
        try {
            return OpenCv.apply(full, (source, result) -> Imgproc.filter2D(source, result, -1, taps));
        } finally {
            OpenCv.release(taps);
        }
    }
}
