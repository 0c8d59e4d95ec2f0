package dev.singlet.profiles.transfer;

import dev.singlet.imaging.colour.Matrix3;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Turns a profile's channels into a photo's. For detail without colour, a channel that is a mix of others is blurred by
 * the same mix of their PSFs, so each row of the mix sums to 1.
 */
public final class ChannelMix {
    /** What sRGB's red, green and blue add to brightness. */
    private static final double[] LUMINANCE = {0.2126, 0.7152, 0.0722};

    /** Coloured detail does not follow the mix. */
    private static final double ERROR_CONVERTED = 0.02;

    /** A camera's tone curve and sharpening, or channels that could not be converted. */
    private static final double ERROR_UNKNOWN_PROCESSING = 0.05;

    /** No camera's matrix comes near this; one that does is damaged. */
    private static final double LARGEST_WEIGHT = 8;

    private final Sensor from;
    private final Sensor to;

    /** Refuses channels that cannot be made from the profile's. */
    public ChannelMix(Sensor profile, Sensor photo) {
        from = profile;
        to = photo;
        if (from.channels() != to.channels() && !(isColour(from) && to.channels() == 1)) {
            throw new Refusal("it has " + to.describeChannels() + ", and the profile " + from.describeChannels()
                    + "; calibrate with this camera");
        }
    }

    public static boolean changesNothing(Matrix3 matrix) {
        return IntStream.range(0, 9)
                .allMatch(i -> Math.abs(matrix.entries()[i] - Matrix3.IDENTITY.entries()[i]) < 0.01);
    }

    public void apply(Fitting fitting) {
        if (to.channels() != from.channels()) {
            Matrix3 toSrgb = matrixOf(from).filter(ChannelMix::isSane).orElse(Matrix3.IDENTITY);
            double[] weights = new double[3];
            Arrays.setAll(
                    weights,
                    j -> IntStream.range(0, 3)
                            .mapToDouble(i -> LUMINANCE[i] * toSrgb.at(i, j))
                            .sum());
            mix(fitting, List.of(weights));
            fitting.vignetting = fitting.vignetting.map(
                    all -> new Vignetting(all.centreX(), all.centreY(), all.unitPixels(), List.of(all.falloff(1))));
            fitting.doubt(ERROR_UNKNOWN_PROCESSING);
            fitting.note("the photo is grey and the profile in colour, so its channels were mixed by brightness");
        } else if (isColour(from) && isColour(to) && !(isRaw(from) && isRaw(to)) && !fitting.simulated) {
            // Two sensors' own filters are too alike to convert between, and simulated ones are no camera's.
            convertColour(fitting);
        }
    }

    private void convertColour(Fitting fitting) {
        Optional<Matrix3> conversion = matrixOf(to)
                .flatMap(photo -> matrixOf(from).map(profile -> photo.inverse().times(profile)))
                .filter(ChannelMix::isSane);
        if (conversion.isPresent() && !changesNothing(conversion.get())) {
            double[] entries = conversion.get().entries();
            mix(
                    fitting,
                    IntStream.range(0, 3)
                            .mapToObj(row -> Arrays.copyOfRange(entries, 3 * row, 3 * row + 3))
                            .toList());
            fitting.doubt(ERROR_CONVERTED);
        }
        if (isRaw(from) != isRaw(to)) {
            fitting.doubt(conversion.isPresent() ? ERROR_CONVERTED : ERROR_UNKNOWN_PROCESSING);
            fitting.note((isRaw(from)
                            ? "the profile was measured from RAW files and the photo is a developed one"
                            : "the profile was measured from developed files and the photo is RAW")
                    + (conversion.isPresent()
                            ? "; the channels were converted, but any tone curve or sharpening in the developed"
                                    + " files is not allowed for"
                            : "; without the camera's colour matrix the channels are used as they are"));
        }
    }

    private static void mix(Fitting fitting, List<double[]> rows) {
        PsfField psfs = fitting.psfs;
        fitting.view = fitting.view.mixed(rows);
        fitting.psfs = PsfFields.like(psfs, rows.size(), (x, y, channel) -> {
            List<Kernel> parts = List.of(psfs.at(x, y, 0), psfs.at(x, y, 1), psfs.at(x, y, 2));
            return KernelAlgebra.withoutNegatives(KernelAlgebra.sum(parts, rows.get(channel)));
        });
    }

    private static Optional<Matrix3> matrixOf(Sensor sensor) {
        if (sensor.toSrgb().isEmpty()) {
            return isRaw(sensor) ? Optional.empty() : Optional.of(Matrix3.IDENTITY);
        }
        return Optional.of(new Matrix3(
                sensor.toSrgb().stream().mapToDouble(Double::doubleValue).toArray()));
    }

    /** Whether it keeps white roughly white, with weights of a believable size. */
    private static boolean isSane(Matrix3 matrix) {
        return Arrays.stream(matrix.entries()).allMatch(weight -> Math.abs(weight) < LARGEST_WEIGHT)
                && Arrays.stream(matrix.apply(1, 1, 1)).allMatch(white -> Math.abs(white - 1) < 0.5);
    }

    private static boolean isRaw(Sensor sensor) {
        return sensor.kind() == ChannelKind.CAMERA;
    }

    private static boolean isColour(Sensor sensor) {
        return isRaw(sensor) || sensor.kind() == ChannelKind.RGB;
    }
}
