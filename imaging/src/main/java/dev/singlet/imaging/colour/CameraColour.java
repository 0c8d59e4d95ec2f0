package dev.singlet.imaging.colour;

import java.util.Arrays;

/**
 * How a sensor's three channels become colour.
 *
 * @param whiteBalance the factors that made white neutral for this shot; the smallest is 1
 * @param daylightBalance the factors that make D65 neutral
 * @param toSrgb from white-balanced channels to linear sRGB
 * @param headroom where this sensor clips, as a share of the white level stated for its model. Development scales by
 *     it, so that a frame with clipped highlights is as bright as its neighbour without.
 */
public record CameraColour(double[] whiteBalance, double[] daylightBalance, Matrix3 toSrgb, double headroom) {
    /** A sensor that sees sRGB. */
    public static final CameraColour PLAIN =
            new CameraColour(new double[] {1, 1, 1}, new double[] {1, 1, 1}, Matrix3.IDENTITY, 1);

    /**
     * For a camera that is not known: the mean of LibRaw 0.20's figures for 16 cameras of seven makers, from 2016 to
     * 2020.
     */
    public static final CameraColour TYPICAL = new CameraColour(
            new double[] {2.28, 1, 1.39},
            new double[] {2.28, 1, 1.39},
            new Matrix3(1.491, -0.328, -0.163, -0.154, 1.555, -0.401, 0.004, -0.438, 1.434),
            1);

    public CameraColour {
        double least = Math.min(whiteBalance[0], Math.min(whiteBalance[1], whiteBalance[2]));
        whiteBalance = new double[] {whiteBalance[0] / least, whiteBalance[1] / least, whiteBalance[2] / least};
    }

    public CameraColour withHeadroom(double share) {
        return new CameraColour(whiteBalance, daylightBalance, toSrgb, share);
    }

    public CameraColour withWhiteBalance(double[] gains) {
        return new CameraColour(gains, daylightBalance, toSrgb, headroom);
    }

    /** The same colours from channels to which the white balance has been applied already. */
    public CameraColour balanced() {
        double[] daylight = new double[3];
        Arrays.setAll(daylight, c -> daylightBalance[c] / whiteBalance[c]);
        return new CameraColour(new double[] {1, 1, 1}, daylight, toSrgb, headroom);
    }

    /** From XYZ under D65 to the sensor's channels: a DNG file's colour matrix. */
    public Matrix3 fromXyz() {
        return Primaries.SRGB_D65
                .times(toSrgb)
                .times(Matrix3.diagonal(daylightBalance))
                .inverse();
    }
}
