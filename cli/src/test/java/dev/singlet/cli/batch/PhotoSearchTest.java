package dev.singlet.cli.batch;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.batch.Dim.dim;
import static dev.singlet.cli.batch.Dim.greyOf;
import static dev.singlet.cli.batch.Dim.photo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.cli.Run;
import dev.singlet.pipeline.batch.Names;
import dev.singlet.pipeline.batch.Outcome;
import dev.singlet.pipeline.batch.PhotoSearch;
import dev.singlet.pipeline.batch.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Which files of a folder a batch takes, and what it calls their results. */
class PhotoSearchTest {
    private Path card;
    private Path out;

    @BeforeEach
    void insertCard(@TempDir Path folder) throws IOException {
        card = Files.createDirectory(folder.resolve("card"));
        out = folder.resolve("out");
    }

    @Test
    void takesPhotosInAnyCaseAndPassesOverClutterInSilence() throws IOException {
        photo(card.resolve("IMG_0001.JPG"), 0.5);
        photo(card.resolve("my holiday.v2.Tiff"), 0.5);
        for (String clutter : List.of("IMG_0001.xmp", "IMG_0001.JPG.XMP", ".DS_Store", "._IMG_0001.JPG", "Thumbs.db")) {
            Files.writeString(card.resolve(clutter), "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"/>");
        }

        Run run = dim(card, "--out", out).succeeded();

        assertThat(filesIn(out)).containsExactly("IMG_0001.tif", "my holiday.v2.tif");
        assertThat(run.err()).doesNotContain("warning");
    }

    @Test
    void passesOverClutterThatAShellPatternNamed() throws IOException {
        Path sidecar = Files.writeString(card.resolve("a.xmp"), "x");

        dim(photo(card.resolve("a.png"), 0.5), sidecar, "--out", out).succeeded();

        assertThat(filesIn(out)).containsExactly("a.tif");
    }

    @Test
    void saysWhichOtherFilesItLeftOut() throws IOException {
        photo(card.resolve("a.png"), 0.5);
        Files.writeString(card.resolve("b.HEIC"), "x");

        assertThat(dim(card, "--out", out).succeeded().err()).contains("b.HEIC: left out");
    }

    @Test
    void theRawOfAPairWins() throws IOException {
        for (String name : List.of("IMG_1.CR2", "img_1.jpg", "IMG_2.JPG")) {
            Files.writeString(card.resolve(name), "x");
        }

        Plan plan = Plan.of(
                CommandLine.populateCommand(new BatchOptions(), card.toString()).request(), List.of());

        assertThat(plan.jobs()).extracting(job -> Names.of(job.input())).containsExactly("IMG_1.CR2", "IMG_2.JPG");
        assertThat(plan.settled())
                .containsExactly(new Outcome.Ignored(
                        card.resolve("img_1.jpg"), "the RAW file of the same name is used instead"));
    }

    @Test
    void entersSubFoldersOnlyWhenAskedAndKeepsTheirLayout() {
        photo(card.resolve("100CANON/IMG_1.jpg"), 0.2);
        photo(card.resolve("101CANON/IMG_1.jpg"), 0.8);
        photo(card.resolve(".Trashes/IMG_2.jpg"), 0.5);

        dim(card, "--out", out).failed("no photos in this folder", "--recursive");
        dim(card, "--out", out, "--recursive").succeeded();

        assertThat(filesIn(out)).containsExactly("100CANON/IMG_1.tif", "101CANON/IMG_1.tif");
        assertThat(greyOf(out.resolve("101CANON/IMG_1.tif"))).isCloseTo(0.4, within(0.01));
    }

    @Test
    void photosOfOneNameGetAResultEachAndAWarning() {
        photo(card.resolve("a.png"), 0.2);
        photo(card.resolve("A.tif"), 0.4);
        Path first = photo(card.resolve("100/b.png"), 0.6);
        Path second = photo(card.resolve("101/b.png"), 0.8);

        Run run = dim(card, first, second, "--out", out).succeeded();

        assertThat(filesIn(out)).containsExactly("A-tif.tif", "a-png.tif", "b-100.tif", "b-101.tif");
        assertThat(greyOf(out.resolve("b-101.tif"))).isCloseTo(0.4, within(0.001));
        assertThat(run.err()).contains("another photo has the same name, so this one's result is a-png.tif");
    }

    @Test
    void aMadeUpNameNeverTakesThatOfAnotherResult() {
        Path first = photo(card.resolve("x/DCIM/a.png"), 0.2);
        Path second = photo(card.resolve("y/DCIM/a.png"), 0.4);
        Path third = photo(card.resolve("a-1.png"), 0.6);

        dim(first, second, third, "--out", out).succeeded();

        assertThat(filesIn(out))
                .extracting(name -> Math.round(10 * greyOf(out.resolve(name))))
                .containsExactlyInAnyOrder(1L, 2L, 3L);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void takesAPhotoOnceHoweverOftenItIsReached() throws IOException {
        Path photo = photo(card.resolve("a.png"), 0.5);
        Files.createSymbolicLink(card.resolve("loop"), card);

        assertThat(dim(card, photo, card, "--recursive", "--json", "--out", out)
                        .succeeded()
                        .json())
                .hasSize(1);
    }

    @Test
    void doesNotTakeItsOwnResultsForPhotos() {
        photo(card.resolve("a.png"), 0.5);

        for (int run = 0; run < 2; run++) {
            dim(card, "--recursive", "--out", card.resolve("corrected")).succeeded();
        }
        for (int run = 0; run < 2; run++) {
            dim(card, "--out", card).succeeded();
        }

        assertThat(filesIn(card)).containsExactly("a.png", "a.tif", "corrected/a.tif");
    }

    @Test
    void aCommandThatNeedsEveryPhotoGetsTheSameChoiceOrARefusal() throws IOException {
        for (String name : List.of("a.NEF", "a.JPG", "a.xmp", "b.png")) {
            Files.writeString(card.resolve(name), "x");
        }
        List<String> warnings = new ArrayList<>();

        assertThat(PhotoSearch.photosAmong(List.of(card), warnings::add))
                .containsExactly(card.resolve("a.NEF"), card.resolve("b.png"));
        assertThat(warnings).singleElement().asString().contains("a.JPG: left out");
        assertThatThrownBy(() -> PhotoSearch.photosAmong(List.of(card, out), warnings::add))
                .hasMessageContaining("no such file");
    }

    @Test
    void namesWhatIsMissing() {
        dim(card.resolve("nothing.jpg"), "--out", out).failed("nothing.jpg: no such file");
        dim(card, "--out", out).failed("no photos in this folder");

        assertThat(out).doesNotExist();
    }
}
