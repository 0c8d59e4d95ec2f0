package dev.singlet.cli.batch;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.batch.Dim.dim;
import static dev.singlet.cli.batch.Dim.greyOf;
import static dev.singlet.cli.batch.Dim.photo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.cli.Run;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Metadata;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What not even {@code --force}, or another run, may replace. */
class NothingLostTest {
    private Path folder;
    private Path input;
    private Path out;

    @BeforeEach
    void takePhoto(@TempDir Path folder) throws IOException {
        this.folder = folder;
        input = photo(folder.resolve("card/a.png"), 0.8);
        out = Files.createDirectory(folder.resolve("out"));
    }

    @ParameterizedTest
    @EnumSource(names = {"JPEG", "TIFF", "PNG"})
    void aFileThatNamesItsCameraStays(OutputFormat format) throws IOException {
        Path original = out.resolve("a." + format.extension());
        PhotoFiles.write(Dim.flat(0.1).withMetadata(Metadata.NONE.withCamera("Acme", "One")), original, format, "");
        dim(input, "--out", out, "--format", format.extension(), "--force").succeeded();
        byte[] bytes = shoot(original, format);

        dim(input, "--out", out, "--format", format.extension(), "--force").failed("camera's original");

        assertThat(original).hasBinaryContent(bytes);
    }

    @Test
    void soDoesAJpegBesideItsRawFileThoughItNamesNone() throws IOException {
        Path jpeg = out.resolve("a.jpg");
        ImageIO.write(new BufferedImage(8, 6, BufferedImage.TYPE_INT_RGB), "jpg", jpeg.toFile());
        Path raw = Files.writeString(out.resolve("A.NEF"), "raw");

        dim(input, "--out", out, "--format", "jpg", "--force").failed("camera's original");
        assertThat(greyOf(jpeg)).isZero();

        Files.delete(raw);
        dim(input, "--out", out, "--format", "jpg", "--force").succeeded();
    }

    @Test
    void otherCommandsSpareAnOriginalToo() throws IOException {
        Path original = out.resolve("a.png");
        byte[] bytes = shoot(original, OutputFormat.PNG);

        Run.singlet("target", "--screen", "1920x1080", "--out", original, "--force")
                .failed("camera's original");

        assertThat(original).hasBinaryContent(bytes);
    }

    /** Both have looked, solved and begun to write before either renames. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ofTwoRunsForOneNameOneWinsWholeAndTheOtherSaysSo(boolean force) {
        Phaser bothWriting = new Phaser(2);
        List<CompletableFuture<Run>> runs = Stream.of(input, photo(folder.resolve("other/a.png"), 0.2))
                .map(photo -> {
                    Dim command = new Dim();
                    command.whileWritingLog = bothWriting::arriveAndAwaitAdvance;
                    return CompletableFuture.supplyAsync(
                            () -> Run.of(command, photo, "--out", out, "--log", force ? "--force" : "--quiet"),
                            work -> new Thread(work).start());
                })
                .toList();

        int winner = runs.get(0).join().exitCode() == 0 ? 0 : 1;

        runs.get(winner).join().succeeded();
        runs.get(1 - winner).join().failed("result of another photo");
        assertThat(greyOf(out.resolve("a.tif"))).isCloseTo(winner == 0 ? 0.4 : 0.1, within(0.001));
        assertThat(filesIn(out)).containsExactly("a-log.txt", "a.tif");
    }

    /** Writes a camera's file: one with its make and model, and no trace of Singlet. */
    private static byte[] shoot(Path file, OutputFormat format) throws IOException {
        PhotoFiles.write(Dim.flat(0.1).withMetadata(Metadata.NONE.withCamera("Acme", "One")), file, format, "");
        // Where PNG holds XMP, the chunk is renamed too, or its checksum would count as damage.
        String text = Files.readString(file, StandardCharsets.ISO_8859_1)
                .replace("urn:singlet", "urn:someone")
                .replace("iTXt", "prVt");
        return Files.readAllBytes(Files.writeString(file, text, StandardCharsets.ISO_8859_1));
    }
}
