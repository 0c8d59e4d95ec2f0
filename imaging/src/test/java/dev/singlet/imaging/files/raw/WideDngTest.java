package dev.singlet.imaging.files.raw;

import static dev.singlet.imaging.files.SampleFiles.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.singlet.imaging.colour.CameraColour;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.tiff.TiffWriter;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.SampleFormat;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffHeader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** DNG files of floats, as HDR merges are. */
class WideDngTest {
    private static final int WIDTH = 96;
    private static final int HEIGHT = 64;
    private static final int SAMPLES_AT = 2048;
    private static final int STOPS = 8;
    private static final Region ACTIVE = new Region(3, 1, 90, 60);

    @TempDir
    Path folder;

    /** Sixteen stops across the frame, in the active area's pixels. */
    private static double light(int x, int y, int channel) {
        return Math.pow(2, x / 6.0 - 9) * (1 + 0.2 * channel + 0.001 * y);
    }

    @ParameterizedTest
    @CsvSource({"3, 1, 1", "34894, 2, 1", "34895, 4, 1", "34894, 2, 3"})
    void everySampleIsReadAndGoesOnIntoADngResult(int predictor, int lag, int samples) throws IOException {
        Photo photo = PhotoFiles.read(written(predictor, lag, samples, 0, 1, 1, 2));
        Path result = folder.resolve("result.dng");
        PhotoFiles.write(photo.with(photo.picture()), result, OutputFormat.DNG, "");

        assertThat(photo.picture().bounds()).isEqualTo(new Region(0, 0, ACTIVE.width(), ACTIVE.height()));
        assertThat(photo.mosaic().isPresent()).isEqualTo(samples == 1);
        assertThat(photo.clipLevel()).isEmpty();
        assertThat(photo.notes()).isEmpty();
        assertThat(photo.metadata().cameraColour().whiteBalance())
                .containsExactly(new double[] {2, 1, 1.25}, within(1e-6));
        assertThat(photo.metadata().cameraColour().toSrgb().entries())
                .containsExactly(CameraColour.TYPICAL.toSrgb().entries(), within(1e-6));
        for (int i = 0; i < ACTIVE.width() * ACTIVE.height(); i += 7) {
            int x = i % ACTIVE.width();
            int y = i / ACTIVE.width();
            int channel = Mosaic.RGGB.channelAt(x, y);
            assertThat((double) photo.picture().plane(channel).at(x, y))
                    .isCloseTo(light(x, y, channel), withinPercentage(0.01));
        }
        assertClose(PhotoFiles.read(result).picture(), photo.picture(), 1e-5);
    }

    @Test
    void anotherPatternIsRefusedByName() throws IOException {
        Path file = written(3, 1, 1, 1, 1, 0, 2);

        assertThatThrownBy(() -> PhotoFiles.read(file)).hasMessageContaining("no Bayer pattern");
    }

    private Path written(int predictor, int lag, int samples, int... pattern) throws IOException {
        ByteArrayOutputStream strip = new ByteArrayOutputStream();
        try (OutputStream packed = new DeflaterOutputStream(strip)) {
            for (int y = 0; y < HEIGHT; y++) {
                packed.write(row(y - ACTIVE.y(), lag * samples, samples));
            }
        }
        Directory tags = Directory.EMPTY
                .with(Tag.SUBFILE_TYPE, Field.ofLongs(0))
                .with(Tag.WIDTH, Field.ofLongs(WIDTH))
                .with(Tag.HEIGHT, Field.ofLongs(HEIGHT))
                .with(Tag.BITS_PER_SAMPLE, TiffWriter.repeated(32, samples))
                .with(Tag.SAMPLE_FORMAT, TiffWriter.repeated(SampleFormat.FLOATING, samples))
                .with(Tag.SAMPLES_PER_PIXEL, Field.ofShorts(samples))
                .with(Tag.COMPRESSION, Field.ofShorts(8))
                .with(Tag.PREDICTOR, Field.ofShorts(predictor))
                .with(Tag.PHOTOMETRIC, Field.ofShorts(samples == 1 ? DngWriter.BAYER : DngWriter.LINEAR_RAW))
                .with(Tag.STRIP_OFFSETS, Field.ofLongs(SAMPLES_AT))
                .with(Tag.STRIP_BYTE_COUNTS, Field.ofLongs(strip.size()))
                .with(Tag.MAKE, Field.ofText("Acme"))
                .with(Tag.MODEL, Field.ofText("Box"))
                .with(Tag.DNG_VERSION, Field.ofBytes(1, 4, 0, 0))
                .with(Tag.ACTIVE_AREA, Field.ofLongs(ACTIVE.y(), ACTIVE.x(), ACTIVE.bottom(), ACTIVE.right()))
                .with(Tag.BLACK_LEVEL, TiffWriter.repeated(24, samples))
                .with(Tag.WHITE_LEVEL, TiffWriter.repeated(16_024, samples))
                .with(Tag.BASELINE_EXPOSURE, Field.ofSignedRationals(STOPS))
                .with(Tag.AS_SHOT_NEUTRAL, Field.ofRationals(0.5, 1, 0.8))
                .with(
                        Tag.COLOUR_MATRIX_1,
                        Field.ofSignedRationals(CameraColour.TYPICAL.fromXyz().entries()));
        if (samples == 1) {
            tags = tags.with(Tag.CFA_SIZE, Field.ofShorts(2, 2)).with(Tag.CFA_PATTERN, Field.ofBytes(pattern));
        }
        ByteBuffer file = ByteBuffer.allocate(SAMPLES_AT + strip.size())
                .put(TiffHeader.of(List.of(tags), Exif.NONE))
                .put(SAMPLES_AT, strip.toByteArray());
        return Files.write(folder.resolve("merge.dng"), file.array());
    }

    /** The floats' highest bytes first, then the next, each as its difference from the one so far back. */
    private static byte[] row(int y, int back, int samples) {
        int count = WIDTH * samples;
        byte[] bytes = new byte[Float.BYTES * count];
        for (int i = 0; i < bytes.length; i++) {
            int x = i % count / samples - ACTIVE.x();
            double light = light(x, y, samples == 1 ? Mosaic.RGGB.channelAt(x, y) : i % samples);
            bytes[i] = (byte)
                    (Float.floatToIntBits((float) (24 + 16_000 * light / (1 << STOPS))) >> (24 - 8 * (i / count)));
        }
        for (int i = bytes.length - 1; i >= back; i--) {
            bytes[i] = (byte) (bytes[i] - bytes[i - back]);
        }
        return bytes;
    }
}
