package dev.singlet.correction.forward;

import dev.singlet.imaging.photo.Photo;

/**
 * How a camera samples colour. A Bayer sensor and a JPEG file both hold colour at half the resolution, so once they are
 * developed the finest detail of red and blue is green's. To the eye of a filter, that is a change of their PSFs.
 */
public enum Sampling {
    /** Every channel was measured at every pixel. */
    FULL,
    BAYER,
    /** A lossy file, which also shares its noise among the channels. */
    COMPRESSED;

    public static Sampling of(Photo photo) {
        if (photo.mosaic().isPresent()) {
            return BAYER;
        }
        return photo.storage().lossy() && photo.picture().channels() == 3 ? COMPRESSED : FULL;
    }

    /** The power of a developed channel's noise, against that of the samples. */
    public double noiseGain(int channel) {
        return switch (this) {
            case FULL -> 1;
            case BAYER -> channel == 1 ? 2 : 4;
            case COMPRESSED -> 3;
        };
    }

    /** The share of red's and blue's detail that is their own, at a frequency in cycles per pixel of the whole frame. */
    public double ownShare(double fx, double fy) {
        double interpolation = Math.cos(Math.PI * fx) * Math.cos(Math.PI * fy);
        return switch (this) {
            case FULL -> 1;
            case BAYER -> interpolation * interpolation;
            case COMPRESSED -> Math.pow(interpolation, 3);
        };
    }
}
