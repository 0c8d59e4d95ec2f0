package dev.singlet.imaging.colour;

import java.util.stream.IntStream;

/** Matrices from linear red, green and blue to CIE XYZ. Unless named otherwise they are adapted to D50, as in ICC. */
public final class Primaries {
    /** The white of ICC profiles, in XYZ. */
    static final double[] D50 = {0.9642, 1, 0.8249};

    private static final Matrix3 BRADFORD =
            new Matrix3(0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296);

    /** Not adapted: white comes out as D65. Camera matrices are stated this way. */
    public static final Matrix3 SRGB_D65 = unadapted(0.3127, 0.3290, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06);

    public static final Matrix3 SRGB = adapted(SRGB_D65);
    static final Matrix3 ADOBE_RGB = of(0.3127, 0.3290, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06);
    static final Matrix3 PRO_PHOTO = of(0.3457, 0.3585, 0.7347, 0.2653, 0.1596, 0.8404, 0.0366, 0.0001);

    private Primaries() {}

    /** From the chromaticities x and y of white, red, green and blue, in that order. */
    public static Matrix3 of(double... xy) {
        return adapted(unadapted(xy));
    }

    /** Whether these are sRGB's primaries, to within what its many profiles differ by. */
    public static boolean areSrgb(Matrix3 toXyz) {
        return IntStream.range(0, 9).allMatch(i -> Math.abs(toXyz.entries()[i] - SRGB.entries()[i]) < 0.001);
    }

    private static Matrix3 unadapted(double... xy) {
        Matrix3 directions = new Matrix3(
                xy[2], xy[4], xy[6], xy[3], xy[5], xy[7], 1 - xy[2] - xy[3], 1 - xy[4] - xy[5], 1 - xy[6] - xy[7]);
        double[] white = {xy[0] / xy[1], 1, (1 - xy[0] - xy[1]) / xy[1]};
        return directions.times(Matrix3.diagonal(directions.inverse().apply(white)));
    }

    private static Matrix3 adapted(Matrix3 toXyz) {
        Matrix3 fromWhite =
                Matrix3.diagonal(BRADFORD.apply(toXyz.apply(1, 1, 1))).inverse();
        Matrix3 toD50 = Matrix3.diagonal(BRADFORD.apply(D50));
        return BRADFORD.inverse().times(toD50).times(fromWhite).times(BRADFORD).times(toXyz);
    }
}
