package dev.singlet.cli.rigs;

import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.Sensor;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** {@link FormulaCamera} as a rig's camera: a 12-bit RGGB sensor, or a webcam that sends PPM frames. */
final class BareCamera {
    static final FormulaCamera LENS = FormulaCamera.USUAL;
    static final Picture SCENE = LENS.scene();
    static final Picture SHOT = LENS.shot();
    static final int WIDTH = LENS.width();
    static final int HEIGHT = LENS.height();
    static final int BLACK = 64;
    static final int WHITE = 4095;

    private BareCamera() {}

    /** A profile that remembers the sensor's layout. */
    static Path writeProfile(Path file) {
        Sensor sensor =
                new Sensor(WIDTH, HEIGHT, OptionalDouble.empty(), ChannelKind.CAMERA, 3, Optional.empty(), List.of());
        SampleLayout layout =
                new SampleLayout(true, Optional.of(Mosaic.RGGB), OptionalInt.of(BLACK), OptionalInt.of(WHITE));
        ProfileFiles.write(LensProfile.of("cam7", sensor, LENS.entry()).withLayout(layout), file);
        return file;
    }

    /** The shot as the sensor counts it. */
    static int[] counts() {
        return IntStream.range(0, WIDTH * HEIGHT)
                .map(i -> Math.round(BLACK
                        + (WHITE - BLACK)
                                * SHOT.plane(Mosaic.RGGB.channelAt(i % WIDTH, i / WIDTH))
                                        .samples()[i]))
                .toArray();
    }

    /** The shot's three channels, interleaved. */
    static int[] colours(DoubleUnaryOperator lightToValue) {
        return IntStream.range(0, 3 * WIDTH * HEIGHT)
                .map(i -> (int)
                        Math.round(lightToValue.applyAsDouble(SHOT.plane(i % 3).samples()[i / 3])))
                .toArray();
    }

    /** A PGM or a PPM frame, by the number of values. */
    static byte[] frame(int[] values, int largest) {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        frame.writeBytes(header(values.length / (WIDTH * HEIGHT), largest));
        for (int value : values) {
            if (largest > 255) {
                frame.write(value >> 8);
            }
            frame.write(value);
        }
        return frame.toByteArray();
    }

    static byte[] header(int channels, int largest) {
        return ((channels == 1 ? "P5\n" : "P6\n") + WIDTH + " " + HEIGHT + "\n" + largest + "\n")
                .getBytes(StandardCharsets.US_ASCII);
    }

    static byte[] joined(byte[]... frames) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(frames).forEach(all::writeBytes);
        return all.toByteArray();
    }

    /** The light of the last colour frame in these bytes. */
    static Picture lastFrame(byte[] bytes, int largest, DoubleUnaryOperator valueToLight) {
        int size = largest > 255 ? 2 : 1;
        int start = bytes.length - 3 * WIDTH * HEIGHT * size;
        Picture picture = SHOT.crop(SHOT.bounds());
        for (int i = 0; i < 3 * WIDTH * HEIGHT; i++) {
            int first = bytes[start + i * size] & 0xFF;
            int value = size == 1 ? first : first << 8 | (bytes[start + i * size + 1] & 0xFF);
            picture.plane(i % 3).samples()[i / 3] = (float) valueToLight.applyAsDouble(value);
        }
        return picture;
    }

    /** How much nearer to the scene a result is than the shot with all its channels, in dB. */
    static double gain(Picture result) {
        return FormulaCamera.gain(SCENE, SHOT, result);
    }
}
