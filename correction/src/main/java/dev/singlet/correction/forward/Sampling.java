package dev.singlet.correction.forward;

import dev.singlet.imaging.photo.Photo;

/**
 * How a camera samples colour. A Bayer sensor and a JPEG file both hold colour at half the resolution, so once they are
 * developed the finest detail of red and blue is green's, or luma's. To the eye of a filter, that is a change of their PSFs.
 */
public enum Sampling {
    /** Every channel was measured at every pixel. */
    FULL,
    BAYER,
    /** A lossy file, which also shares its noise among the channels. */
    COMPRESSED;

    private static final float[] LUMA = {0.299f, 0.587f, 0.114f};

    /** About that of a lossy file's tone curve. */
    private static final double GAMMA = 2.2;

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

    /** The share of a channel's detail that is its own, at a frequency in cycles per pixel of the whole frame. */
    public double ownShare(double fx, double fy) {
        double interpolation = Math.cos(Math.PI * fx) * Math.cos(Math.PI * fy);
        return switch (this) {
            case FULL -> 1;
            case BAYER -> interpolation * interpolation;
            case COMPRESSED -> Math.pow(interpolation, 3);
        };
    }

    /** A channel's share in the detail that is kept at full resolution. */
    public float lends(int channel) {
        return this == COMPRESSED ? LUMA[channel] : channel == 1 ? 1 : 0;
    }

    /** The contrast that lent detail has in a channel with this light against green's, over that which it has in green. */
    public float detailGain(double light) {
        return (float) Math.pow(light, this == COMPRESSED ? -1 / GAMMA : -1);
    }
}
