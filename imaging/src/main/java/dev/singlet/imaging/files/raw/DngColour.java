package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.colour.CameraColour;
import dev.singlet.imaging.colour.Matrix3;
import dev.singlet.imaging.colour.Primaries;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Tag;
import java.util.Arrays;
import java.util.Optional;

/** A DNG file's colour from its own tags, where LibRaw does not give it. */
final class DngColour {
    /** The colour temperature of each of EXIF's light sources, by its number; 0 where there is none. */
    private static final int[] KELVIN = {
        0, 5500, 4150, 2850, 5500, 0, 0, 0, 0, 5500, 6500, 7500, 6400, 5050, 4150, 3525, 2925, 2850, 4870, 6770, 5500,
        6500, 7500, 5000, 3200
    };

    private static final int DAYLIGHT_KELVIN = 6500;

    private DngColour() {}

    /** The matrix of the light nearest to daylight, as LibRaw takes it; empty if the file has none that can be used. */
    static Optional<CameraColour> of(Directory tags) {
        boolean second = tags.has(Tag.COLOUR_MATRIX_2)
                && Math.abs(kelvinOf(tags.integer(Tag.ILLUMINANT_2, 0)) - DAYLIGHT_KELVIN)
                        <= Math.abs(kelvinOf(tags.integer(Tag.ILLUMINANT_1, 0)) - DAYLIGHT_KELVIN);
        int stated = second ? Tag.COLOUR_MATRIX_2 : Tag.COLOUR_MATRIX_1;
        double[] analogue = tags.numbers(Tag.ANALOG_BALANCE);
        Matrix3 fromSrgb = (analogue.length == 3 ? Matrix3.diagonal(analogue) : Matrix3.IDENTITY)
                .times(matrix(tags, second ? Tag.CAMERA_CALIBRATION_2 : Tag.CAMERA_CALIBRATION_1))
                .times(matrix(tags, stated))
                .times(Primaries.SRGB_D65);
        return neutralising(fromSrgb.apply(1, 1, 1))
                .filter(daylight -> tags.numbers(stated).length == 9 && fromSrgb.isInvertible())
                .map(daylight -> new CameraColour(
                        daylight,
                        daylight,
                        Matrix3.diagonal(daylight).times(fromSrgb).inverse(),
                        1));
    }

    /** The white balance, however it is given. */
    static Optional<double[]> asShot(Directory tags) {
        return neutralising(tags.numbers(Tag.AS_SHOT_NEUTRAL)).or(() -> gains(tags));
    }

    private static Optional<double[]> neutralising(double[] white) {
        return Optional.of(Arrays.stream(white).map(channel -> 1 / channel).toArray())
                .filter(gains ->
                        gains.length == 3 && Arrays.stream(gains).allMatch(gain -> gain > 0 && Double.isFinite(gain)));
    }

    /** The white balance where it is given as the light's chromaticity, which LibRaw does not turn into gains. */
    static Optional<double[]> gains(Directory tags) {
        double[] xy = tags.numbers(Tag.AS_SHOT_WHITE_XY);
        if (tags.has(Tag.AS_SHOT_NEUTRAL) || xy.length != 2 || tags.numbers(Tag.COLOUR_MATRIX_1).length != 9) {
            return Optional.empty();
        }
        double[] white = {xy[0] / xy[1], 1, (1 - xy[0] - xy[1]) / xy[1]};
        double[] first = matrix(tags, Tag.CAMERA_CALIBRATION_1)
                .times(matrix(tags, Tag.COLOUR_MATRIX_1))
                .apply(white);
        double[] second = matrix(tags, Tag.CAMERA_CALIBRATION_2)
                .times(matrix(tags, Tag.COLOUR_MATRIX_2))
                .apply(white);
        double share = tags.numbers(Tag.COLOUR_MATRIX_2).length == 9 ? shareOfSecond(tags, xy) : 0;
        double[] analogue = tags.numbers(Tag.ANALOG_BALANCE);
        double[] neutral = new double[3];
        Arrays.setAll(
                neutral, c -> (analogue.length == 3 ? analogue[c] : 1) * (first[c] + share * (second[c] - first[c])));
        return neutralising(neutral);
    }

    /** DNG mixes its two matrices by the inverse of the colour temperature, which comes from McCamy's cubic. */
    private static double shareOfSecond(Directory tags, double[] xy) {
        double n = (xy[0] - 0.3320) / (xy[1] - 0.1858);
        double kelvin = ((-449 * n + 3525) * n - 6823.3) * n + 5520.33;
        double first = 1.0 / kelvinOf(tags.integer(Tag.ILLUMINANT_1, 0));
        double second = 1.0 / kelvinOf(tags.integer(Tag.ILLUMINANT_2, 0));
        double share = (1 / kelvin - first) / (second - first);
        return Double.isFinite(share) ? Math.max(0, Math.min(1, share)) : 0;
    }

    private static int kelvinOf(int source) {
        return source >= 0 && source < KELVIN.length ? KELVIN[source] : 0;
    }

    private static Matrix3 matrix(Directory tags, int tag) {
        return tags.numbers(tag).length == 9 ? new Matrix3(tags.numbers(tag)) : Matrix3.IDENTITY;
    }
}
