package dev.singlet.imaging.sensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SensorFramesTest {
    private static final int WIDTH = 160;
    private static final int HEIGHT = 120;

    /** How a sensor's red, green and blue answer to daylight. */
    private static final double[] RESPONSE = {0.5, 1, 0.7};

    private final Random random = new Random(1);

    @TempDir
    private Path folder;

    @ParameterizedTest
    @EnumSource
    void aMosaicKeepsItsOwnSamplesBetweenBlackAndWhite(Mosaic mosaic) throws IOException {
        Path file = saved((x, y) -> x == 5 && y == 5 ? 240 : 256 + (int) (2000 * RESPONSE[mosaic.channelAt(x, y)]));

        Photo photo = SensorFrames.read(file, Encoding.AUTO, layout(mosaic, 256, 4256));

        assertThat(photo.mosaic()).contains(mosaic);
        assertThat(photo.kind()).isEqualTo(ChannelKind.CAMERA);
        for (int channel = 0; channel < 3; channel++) {
            assertThat((double) photo.picture().plane(channel).at(20, 21))
                    .isCloseTo(RESPONSE[channel] / 2, within(1e-5));
        }
        assertThat(photo.picture().plane(mosaic.channelAt(5, 5)).at(5, 5)).isCloseTo(-0.004f, within(1e-5f));
    }

    @ParameterizedTest
    @EnumSource
    void aMosaicIsNamedWhenItIsUnstatedOrMisstated(Mosaic mosaic) throws IOException {
        Path file = saved((x, y) -> noisy(scene(x, y) * RESPONSE[mosaic.channelAt(x, y)]));
        String own = mosaic.name().toLowerCase(Locale.ROOT);
        Mosaic shifted = mosaic.from(1, 0);

        for (SampleLayout wrong : List.of(SampleLayout.NONE, layout(shifted, 0, 4095))) {
            assertThatThrownBy(() -> SensorFrames.read(file, Encoding.AUTO, wrong))
                    .isInstanceOf(Refusal.class)
                    .hasMessageContainingAll("frame.png", own)
                    .hasMessageNotContaining(shifted.name().toLowerCase(Locale.ROOT));
        }
    }

    @Test
    void soIsOneOfASmallSubjectOnBlack() throws IOException {
        Path moon = saved((x, y) ->
                noisy(64 + (Math.hypot(x - 82, y - 50) < 26 ? 3000 * RESPONSE[Mosaic.RGGB.channelAt(x, y)] : 0)));

        assertThatThrownBy(() -> SensorFrames.read(moon, Encoding.AUTO, SampleLayout.NONE))
                .hasMessageContaining("rggb");
    }

    @Test
    void aMonochromeSensorsPatternsAreNoMosaic() throws IOException {
        List<IntBinaryOperator> frames = List.of(
                (x, y) -> random.nextInt(60_000),
                (x, y) -> noisy(scene(x, y)),
                (x, y) -> noisy(scene(x, y) * (1 + 0.1 * (x % 2))),
                (x, y) -> noisy(scene(x, y) * (1 + 0.1 * (y % 2))),
                (x, y) -> noisy(scene(x, y) * (1 + 0.01 * (x % 2) * (y % 2))),
                (x, y) -> 65_535 * ((x + y) % 2),
                (x, y) -> 200 * x + 100 * y);
        for (IntBinaryOperator frame : frames) {
            assertThat(SensorFrames.read(saved(frame), Encoding.LINEAR, SampleLayout.NONE)
                            .kind())
                    .isEqualTo(ChannelKind.GREY);
        }
    }

    @ParameterizedTest
    @CsvSource({"1023, LINEAR", "4095, LINEAR", "4095, AUTO", "3839, LINEAR", "16383, AUTO"})
    void clippingInsideSixteenBitsIsFoundAndTheResultKeepsItsScale(int white, Encoding encoding) throws IOException {
        Path file = saved((x, y) -> Math.min(white, white * x / 100));

        Photo photo = SensorFrames.read(file, encoding, SampleLayout.NONE);

        assertThat(photo.picture().plane(0).at(100, 0)).isEqualTo(1);
        assertThat(photo.picture().plane(0).at(95, 0)).isLessThan(photo.clippedFrom());
        assertThat(photo.notes()).singleElement().asString().contains("clips at " + white);
        PhotoFiles.write(photo, folder.resolve("again.png"), OutputFormat.PNG, "");
        assertThat(PhotoFiles.read(folder.resolve("again.png"), encoding)
                        .picture()
                        .plane(0)
                        .samples())
                .isEqualTo(PhotoFiles.read(file, encoding).picture().plane(0).samples());
    }

    @Test
    void aDarkFrameThatHappensToEndThereIsNotClipped() throws IOException {
        Path file = saved((x, y) -> x == 9 && y == 9 ? 4095 : noisy(scene(x, y)));

        assertThat(SensorFrames.read(file, Encoding.LINEAR, SampleLayout.NONE)
                        .picture()
                        .plane(0)
                        .at(9, 9))
                .isEqualTo(4095 / 65_535f);
    }

    @Test
    void levelsOfAnotherScaleAreRefused() throws IOException {
        Path shifted = saved((x, y) -> 16 * noisy(scene(x, y)));

        assertThatThrownBy(() -> SensorFrames.read(shifted, Encoding.AUTO, layout(Mosaic.RGGB, 0, 4095)))
                .hasMessageContaining("far above");
        assertThatThrownBy(() -> SensorFrames.read(shifted, Encoding.AUTO, layout(Mosaic.RGGB, 0, 70_000)))
                .hasMessageContaining("end at 65535");
    }

    @Test
    void whatIsRememberedFillsInWhatIsNotStatedAndSparesDevelopedFiles() throws IOException {
        SampleLayout remembered = layout(Mosaic.GRBG, 100, 1100);
        SampleLayout black = new SampleLayout(true, Optional.empty(), OptionalInt.of(300), OptionalInt.empty());
        Path bare = saved((x, y) -> 700);
        Path developed = folder.resolve("developed.png");
        Plane dark = new Plane(1, 1, new float[] {0.1f});
        PhotoFiles.write(Photo.of(Picture.of(dark, new Plane(1, 1), dark)), developed, OutputFormat.PNG, "");

        assertThat(SensorFrames.read(bare, Encoding.AUTO, black, remembered)
                        .picture()
                        .plane(2)
                        .at(3, 3))
                .isCloseTo(0.5f, within(1e-5f));
        assertThat(SensorFrames.read(bare, Encoding.SRGB, SampleLayout.NONE, remembered)
                        .mosaic())
                .isEmpty();
        assertThat(SensorFrames.read(developed, Encoding.AUTO, SampleLayout.NONE, remembered)
                        .picture()
                        .plane(0)
                        .at(0, 0))
                .isCloseTo(0.1f, within(1e-4f));
        assertThatThrownBy(() -> SensorFrames.read(developed, Encoding.AUTO, remembered))
                .hasMessageContaining("colour picture");
    }

    private static SampleLayout layout(Mosaic mosaic, int black, int white) {
        return new SampleLayout(true, Optional.of(mosaic), OptionalInt.of(black), OptionalInt.of(white));
    }

    /** Fine texture and hard edges, in 12 bits. */
    private static double scene(int x, int y) {
        return 1500 + 500 * Math.sin(0.9 * x) * Math.cos(0.7 * y) + ((x / 13 + y / 11) % 2 == 0 ? 700 : -700);
    }

    private int noisy(double count) {
        return (int) (count + Math.sqrt(count) * random.nextGaussian());
    }

    private Path saved(IntBinaryOperator counts) throws IOException {
        BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_USHORT_GRAY);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            image.getRaster().setSample(i % WIDTH, i / WIDTH, 0, counts.applyAsInt(i % WIDTH, i / WIDTH));
        }
        ImageIO.write(image, "png", folder.resolve("frame.png").toFile());
        return folder.resolve("frame.png");
    }
}
