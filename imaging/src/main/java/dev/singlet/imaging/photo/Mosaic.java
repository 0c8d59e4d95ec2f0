package dev.singlet.imaging.photo;

/** A Bayer pattern, named by the colours of its top left 2x2 pixels in reading order. */
public enum Mosaic {
    RGGB(0, 0),
    GRBG(1, 0),
    GBRG(0, 1),
    BGGR(1, 1);

    private final int redX;
    private final int redY;

    Mosaic(int redX, int redY) {
        this.redX = redX;
        this.redY = redY;
    }

    /** The channel that the sensor measured at this pixel: 0 red, 1 green, 2 blue. */
    public int channelAt(int x, int y) {
        return ((x ^ redX) & 1) + ((y ^ redY) & 1);
    }

    /** The pattern of a crop that starts at this pixel. */
    public Mosaic from(int x, int y) {
        return values()[((x ^ redX) & 1) + 2 * ((y ^ redY) & 1)];
    }
}
