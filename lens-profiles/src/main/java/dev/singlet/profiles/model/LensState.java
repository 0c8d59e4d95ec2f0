package dev.singlet.profiles.model;

/**
 * How the lens was set for a photo, against how it was calibrated.
 *
 * @param opening the pupil's radius, as a share of that at the widest measured stop
 * @param defocusPixels the radius of the disc that the defocus alone would make at an opening of 1; positive for what
 *     lies behind the plane in focus
 * @param extension the distance from lens to sensor, as a multiple of that at calibration: below 1 for a farther subject
 * @param distortion how much more the lens distorts in the corners than was assumed, as a share of the height; barrel is
 *     negative. It moves no pixel, but decides how the blur changes with the extension
 */
public record LensState(double opening, double defocusPixels, double extension, double distortion) {
    public static final LensState CALIBRATED = new LensState(1, 0, 1);

    public LensState(double opening, double defocusPixels, double extension) {
        this(opening, defocusPixels, extension, 0);
    }

    public LensState withOpening(double value) {
        return new LensState(value, defocusPixels, extension, distortion);
    }

    public LensState withDefocus(double pixels) {
        return new LensState(opening, pixels, extension, distortion);
    }

    public LensState withExtension(double value) {
        return new LensState(opening, defocusPixels, value, distortion);
    }

    public LensState withDistortion(double value) {
        return new LensState(opening, defocusPixels, extension, value);
    }
}
