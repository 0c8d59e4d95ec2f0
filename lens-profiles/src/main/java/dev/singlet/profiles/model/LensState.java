package dev.singlet.profiles.model;

/**
 * How the lens was set for a photo, against how it was calibrated.
 *
 * @param opening the pupil's radius, as a share of that at the widest measured stop
 * @param defocusPixels the radius of the disc that the defocus alone would make at an opening of 1; positive for what
 *     lies behind the plane in focus
 * @param extension the distance from lens to sensor, as a multiple of that at calibration: below 1 for a farther subject
 */
public record LensState(double opening, double defocusPixels, double extension) {
    public static final LensState CALIBRATED = new LensState(1, 0, 1);

    public LensState withOpening(double value) {
        return new LensState(value, defocusPixels, extension);
    }

    public LensState withDefocus(double pixels) {
        return new LensState(opening, pixels, extension);
    }

    public LensState withExtension(double value) {
        return new LensState(opening, defocusPixels, value);
    }
}
