package dev.singlet.calibration.estimation;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import org.opencv.imgproc.Imgproc;

/**
 * One channel of a scene, stopped down and wide open, in linear light at any two exposures. No sample is NaN.
 *
 * @param sharp registered onto the shot, past which it reaches by {@link FrameSizes#margin} on every side
 * @param trust from 0 to 1, how far each part of the shot may be believed; a map of any resolution
 */
public record PairView(Plane sharp, Plane shot, Plane trust) {
    /** The part of a plane of the sharp picture's size that lies on the shot. */
    public Plane framed(Plane pattern) {
        int margin = (sharp.width() - shot.width()) / 2;
        return pattern.crop(new Region(margin, margin, shot.width(), shot.height()));
    }

    /** The trust at each pixel of the shot, in a plane of its own. */
    Plane trustByPixel() {
        return OpenCv.resized(
                trust,
                shot.width(),
                shot.height(),
                trust.width() > shot.width() ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR);
    }

    PairView halved() {
        return new PairView(OpenCv.apply(sharp, Imgproc::pyrDown), OpenCv.apply(shot, Imgproc::pyrDown), trust);
    }

    /** A reduced view ready for a fit; see {@link ViewLevel#EXTRA_BLUR}. */
    public PairView softened() {
        return new PairView(sharp, OpenCv.gaussian(shot, ViewLevel.EXTRA_BLUR), trust);
    }
}
