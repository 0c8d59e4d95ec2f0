package dev.singlet.cli.deblur;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.cli.Run;
import dev.singlet.correction.blind.kernels.KernelFiles;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.psf.PsfField;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeblurTest {
    private static final int WIDTH = 96;
    private static final int HEIGHT = 72;

    /** An L, which a correlation in place of a convolution would turn over. */
    private static final String HOOK = "0 0 1 0 0\n0 0 1 0 0\n0 1 1 0 0\n0 0 1 0 0\n0 0 1 1 1\n";

    @TempDir
    private Path folder;

    private Plane truth;
    private Plane blurred;
    private Path photo;
    private Path kernel;
    private Path out;

    @BeforeEach
    void shoot() throws IOException {
        Random random = new Random(1);
        truth = new Plane(WIDTH, HEIGHT);
        for (int disc = 0; disc < 90; disc++) {
            int x = random.nextInt(WIDTH);
            int y = random.nextInt(HEIGHT);
            int radius = 14 - disc / 10;
            float light = 0.7f * random.nextFloat();
            for (int i = 0; i < WIDTH * HEIGHT; i++) {
                if (Math.hypot(i % WIDTH - x, Math.floorDiv(i, WIDTH) - y) < radius) {
                    truth.samples()[i] = 0.1f + light;
                }
            }
        }
        kernel = Files.writeString(folder.resolve("hook.txt"), HOOK);
        FieldBlur blur = new FieldBlur(
                PsfField.uniform(WIDTH, HEIGHT, KernelFiles.read(kernel).kernels()));
        blurred = blur.apply(truth.crop(new Region(0, 0, WIDTH, HEIGHT).grown(blur.margin())), 0);
        photo = save(blurred, "photo.tif", 1);
        out = folder.resolve("out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cross-channel", "hyper-laplacian", "mptv", "stochastic"})
    void removesAKnownKernel(String method) {
        deblur("--kernel", kernel, "--method", method).succeeded();

        assertThat(miss(result())).isLessThan(miss(blurred) / 2);
    }

    @Test
    void linearInStaysLinearOut() {
        Path dot = folder.resolve("dot.png");
        KernelFiles.write(List.of(Kernel.identity()), dot, "");

        deblur("--kernel", dot, "--encoding", "linear", "--method", "hyper-laplacian")
                .succeeded();

        assertThat(PhotoFiles.read(out.resolve("photo.tif"), Encoding.LINEAR)
                        .picture()
                        .plane(0)
                        .samples())
                .containsExactly(
                        PhotoFiles.read(photo, Encoding.LINEAR)
                                .picture()
                                .plane(0)
                                .samples(),
                        within(0.02f));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--method=cross-channel", "--method=prida", "--noise=poisson", "--chromatic"})
    void estimatesAKernelAndSavesIt(String option) {
        deblur("--kernel-size", 9, "--save-kernel", option).succeeded();

        Kernel found =
                KernelFiles.read(out.resolve("photo-kernel.png")).kernels().get(0);
        assertThat(KernelMeasures.spread(found))
                .isCloseTo(
                        KernelMeasures.spread(KernelFiles.read(kernel).kernels().get(0)), within(0.4));
    }

    @Test
    void aSharpPhotoIsLeftAloneAndThatIsSaid() {
        photo = save(truth, "photo.tif", 1);

        assertThat(deblur().succeeded().err()).contains("already sharp", "left as");
        assertThat(result().samples())
                .isEqualTo(PhotoFiles.read(photo).picture().plane(0).samples());
    }

    @Test
    void aSecondRunSkipsUnlessTheKernelOrTheSeedChanged() throws IOException {
        assertThat(status(1)).isEqualTo("done");
        float[] first = result().samples();
        assertThat(status(1)).isEqualTo("skipped");
        assertThat(status(2)).isEqualTo("done");
        assertThat(result().samples()).isNotEqualTo(first);
        Files.writeString(kernel, "1 2 1");
        assertThat(status(2)).isEqualTo("done");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 6, 7, 8})
    void aMaskIsPaintedOnTheUprightPhoto(int orientation) {
        Plane mask = new Plane(WIDTH, HEIGHT);
        Plane dusty = blurred.copy();
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            mask.samples()[i] = i % WIDTH == 20 && i < 30 * WIDTH ? 0 : 1;
        }
        Vectors.multiply(dusty.samples(), mask.samples());
        photo = save(dusty, "photo.tif", orientation);
        Path painted = save(Development.upright(Picture.of(mask), orientation).plane(0), "mask.tif", 1);

        deblur("--kernel", kernel, "--mask", painted, "--method", "hyper-laplacian")
                .succeeded();

        assertThat(miss(result())).isLessThan(miss(blurred) / 2);
    }

    @Test
    void unusableKernelsAndMasksAreRefused() throws IOException {
        deblur("--kernel", Files.writeString(kernel, "1 1\n1\n")).failed("hook.txt", "ragged");
        deblur("--kernel", Files.writeString(kernel, "0,0\n0,0\n")).failed("hook.txt", "all zero");
        deblur("--kernel", Files.writeString(kernel, "1 ".repeat(301))).failed("301x1", "far larger than the photo");
        deblur("--kernel", folder.resolve("absent.png")).failed("absent.png");
        deblur("--mask", save(new Plane(5, 4), "small.tif", 1)).failed("the mask has 5x4 pixels");
        deblur("--mask", save(new Plane(WIDTH, HEIGHT), "black.tif", 1)).failed("leaves no pixel");
        assertThat(out.resolve("photo.tif")).doesNotExist();
    }

    @Test
    void optionsThatDisagreeAreWrongUsage() {
        deblur("--kernel", kernel, "--method", "prida").wrongUsage("--method prida", "--kernel");
        deblur("--kernel", kernel, "--kernel-size", 9).wrongUsage("--kernel-size");
        deblur("--chromatic", "--method", "mptv").wrongUsage("stochastic");
        deblur("--kernel-size", 999).wrongUsage("3 to 255");
    }

    private String status(int seed) {
        return deblur("--kernel", kernel, "--method", "stochastic", "--seed", seed, "--json")
                .succeeded()
                .json()
                .get(0)
                .path("status")
                .asText();
    }

    private Run deblur(Object... options) {
        return Run.singlet(Stream.concat(Stream.of("deblur", photo, "--out", out), Arrays.stream(options))
                .toArray());
    }

    private Path save(Plane plane, String name, int orientation) {
        Photo saved = Photo.of(Picture.of(plane)).withMetadata(Metadata.NONE.withOrientation(orientation));
        PhotoFiles.write(saved, folder.resolve(name), OutputFormat.TIFF, "");
        return folder.resolve(name);
    }

    private Plane result() {
        return PhotoFiles.read(out.resolve("photo.tif")).picture().plane(0);
    }

    private double miss(Plane plane) {
        float[] difference = plane.samples().clone();
        Vectors.add(difference, -1, truth.samples());
        return Math.sqrt(Vectors.dot(difference, difference));
    }
}
