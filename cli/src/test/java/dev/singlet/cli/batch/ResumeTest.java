package dev.singlet.cli.batch;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.batch.Dim.dim;
import static dev.singlet.cli.batch.Dim.greyOf;
import static dev.singlet.cli.batch.Dim.photo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.cli.Run;
import dev.singlet.imaging.colour.ColourSpace;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.pipeline.batch.Checksum;
import dev.singlet.pipeline.batch.Provenance;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a second run skips, redoes and refuses to replace. */
class ResumeTest {
    private Path folder;
    private Path input;
    private Path out;
    private Path result;

    @BeforeEach
    void takePhoto(@TempDir Path folder) {
        this.folder = folder;
        input = photo(folder.resolve("card/a.tif"), 0.8);
        out = folder.resolve("out");
        result = out.resolve("a.tif");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tif", "png", "jpg", "float-tif"})
    void skipsWhatIsFinishedUnlessForced(String format) {
        assertThat(status("--format", format)).isEqualTo("done");
        assertThat(status("--format", format, "--threads", 1)).isEqualTo("skipped");
        assertThat(status("--format", format, "--force")).isEqualTo("done");
    }

    @Test
    void redoesAPhotoWhoseSettingsDiffer() {
        status();

        assertThat(status("--by", 0.25)).isEqualTo("done");
        assertThat(greyOf(result)).isCloseTo(0.2, within(0.001));
        assertThat(status("--by", 0.25, "--format", "float-tif")).isEqualTo("done");
        assertThat(status("--by", 0.25, "--format", "float-tif", "--encoding", "linear"))
                .isEqualTo("done");
    }

    @Test
    void redoesAnEditedPhotoThoughItsSizeAndDateAreTheSame() throws IOException {
        status();
        var modified = Files.getLastModifiedTime(input);
        Files.setLastModifiedTime(photo(input, 0.6), modified);

        assertThat(dim(input, "--out", out).succeeded().err()).contains("this file has changed");
        assertThat(greyOf(result)).isCloseTo(0.3, within(0.001));
    }

    @Test
    void knowsAPhotoThatWasMoved() throws IOException {
        status();
        input = Files.move(input, folder.resolve("a.tif"));

        assertThat(status()).isEqualTo("skipped");
    }

    @Test
    void keepsTheResultOfAnotherPhotoOfTheSameName() {
        status();

        dim(photo(folder.resolve("other/a.tif"), 0.2), "--out", out).failed("result of another photo", "--force");
        assertThat(greyOf(result)).isCloseTo(0.4, within(0.001));
    }

    @Test
    void keepsTheResultOfTheCardThatWasInTheSlotBefore() {
        shoot(0.8, "2024:05:01 10:00:00");
        status();
        shoot(0.2, "2024:06:01 09:30:00");

        dim(input, "--out", out).failed("result of another photo");
        assertThat(greyOf(result)).isCloseTo(0.4, within(0.001));
    }

    @Test
    void replacesAFileThatItDidNotWriteOnlyWhenForced() throws IOException {
        photo(result, 0.1);
        dim(input, "--out", out).failed("Singlet did not write it", "--force");
        assertThat(greyOf(result)).isCloseTo(0.1, within(0.001));

        Files.writeString(result, "my notes");
        dim(input, "--out", out).failed("Singlet did not write it");
        assertThat(result).hasContent("my notes");

        assertThat(status("--force")).isEqualTo("done");
    }

    @Test
    void keepsAFileThatAppearedWhileItWasSolving() {
        Dim command = new Dim();
        command.whileTreating = unused -> photo(result, 0.1);

        Run.of(command, input, "--out", out).failed("Singlet did not write it");

        assertThat(greyOf(result)).isCloseTo(0.1, within(0.001));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void neverReplacesAnInput() throws IOException {
        byte[] before = Files.readAllBytes(input);
        Path sameFolder = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("card"));
        Files.createSymbolicLink(Files.createDirectory(out).resolve("a.tif"), input);

        for (Path target : List.of(folder.resolve("card"), sameFolder, out)) {
            dim(input, "--out", target, "--force").failed("would replace the input");
        }

        assertThat(input).hasBinaryContent(before);
    }

    @Test
    void aPhotoIsFinishedOnlyWithItsCompanions() throws IOException {
        status();
        assertThat(status("--log")).isEqualTo("done");
        assertThat(status("--log")).isEqualTo("skipped");
        assertThat(status("--log", "--by", 0.1)).isEqualTo("done");

        Files.delete(out.resolve("a-log.txt"));

        assertThat(status("--log", "--by", 0.1)).isEqualTo("done");
        assertThat(filesIn(out)).containsExactly("a-log.txt", "a.tif");
    }

    @Test
    void keepsAForeignFileWhereACompanionWouldGo() throws IOException {
        status();
        Files.writeString(out.resolve("a-log.txt"), "mine");

        dim(input, "--out", out, "--log").failed("a-log.txt is there already");

        assertThat(out.resolve("a-log.txt")).hasContent("mine");
    }

    @Test
    void readsTheRecordOfTheFirstRelease() {
        String record = """
                {"singlet":"0.1.0","input":{"name":"caf\\u00e9.CR2","place":"12","sha256":"ab","taken":""},\
                "later":[{"a":1}],"settings":{"command":"correct","strength":"1.0"},"details":{}}""";

        assertThat(Provenance.parse(record))
                .contains(new Provenance(
                        new Provenance.Source("café.CR2", "ab", "12", ""),
                        Map.of("command", "correct", "strength", "1.0")));
        for (int length = 0; length < record.length(); length++) {
            assertThat(Provenance.parse(record.substring(0, length))).isEmpty();
        }
    }

    @Test
    void theRecordNamesNoFolder() {
        status();

        assertThat(PhotoFiles.recordOf(result).orElseThrow())
                .contains("\"name\":\"a.tif\"", "\"by\":\"0.5\"", "\"mood\":\"dark\"", Checksum.of(input))
                .doesNotContain("card");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tif", "png", "jpg"})
    void keepsAResultThatWasEditedSince(String format) throws IOException {
        status("--format", format);
        Path edited = out.resolve("a." + format);
        // Another letter in the XMP, as a rating would be; or, in a TIFF, another pixel.
        byte[] bytes = Files.readAllBytes(edited);
        bytes[
                format.equals("tif")
                        ? bytes.length - 40
                        : new String(bytes, StandardCharsets.ISO_8859_1).indexOf("W5M0")] ^= 1;
        Files.write(edited, bytes);

        assertThat(status("--format", format)).isEqualTo("skipped");
        dim(input, "--out", out, "--format", format, "--by", 0.25).failed("edited or rated", "--force");
        assertThat(edited).hasBinaryContent(bytes);
        assertThat(status("--format", format, "--by", 0.25, "--force")).isEqualTo("done");
    }

    @Test
    void redoesAnUntouchedResultOfTheFirstRelease() throws IOException {
        status();
        String sealed = "<singlet:Sealed>True</singlet:Sealed>";
        String file = Files.readString(result, StandardCharsets.ISO_8859_1);
        String unsealed = file.substring(0, file.indexOf("Singlet CRC"))
                .replace(sealed, "")
                .replace("<?xpacket begin", " ".repeat(sealed.length()) + "<?xpacket begin");
        Files.writeString(result, unsealed, StandardCharsets.ISO_8859_1);

        assertThat(status("--by", 0.25)).isEqualTo("done");
    }

    @Test
    void passesOverAResultThatIsGivenAsAPhoto() {
        status();
        Path again = folder.resolve("again");

        assertThat(dim(result, "--out", again).succeeded().err()).contains("already corrected", "--force");
        assertThat(again).doesNotExist();
        assertThat(dim(result, "--out", again, "--force").succeeded().err()).contains("oversharpened");
        assertThat(greyOf(again.resolve("a.tif"))).isCloseTo(0.2, within(0.001));
    }

    @Test
    void aPhotoThatWasLeftAsItWasDoesNotCountAsCorrected() {
        photo(input, 0);
        status();

        assertThat(dim(result, "--out", folder.resolve("again")).succeeded().err())
                .doesNotContain("already");
    }

    private void shoot(double grey, String time) {
        Exif exif = Exif.NONE.withShot(Tag.DATE_TAKEN, Field.ofText(time));
        Metadata metadata = new Metadata(exif, OptionalDouble.empty(), ColourSpace.SRGB, null);
        PhotoFiles.write(Dim.flat(grey).withMetadata(metadata), input, OutputFormat.TIFF, "");
    }

    private String status(Object... options) {
        List<Object> words = new ArrayList<>(List.of(input, "--out", out, "--json"));
        words.addAll(List.of(options));
        return dim(words.toArray()).succeeded().json().get(0).get("status").asText();
    }
}
