package dev.singlet.cli.view;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.view.Chromium.READY;
import static dev.singlet.cli.view.Chromium.SOLVED;
import static dev.singlet.cli.view.RunningView.distance;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.cli.Programs;
import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a new user runs into, in a real Chromium. Each test has a folder of its own. */
class ViewMishapsTest {
    private static final FormulaCamera CAMERA = FormulaCamera.USUAL;
    private static final Photo SHOT = Photo.of(CAMERA.shot());
    private static final String IDLE = "$('#running').hidden && $('#outcome').textContent";

    @TempDir
    static Path home;

    private static RunningView view;
    private static Chromium page;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() throws IOException {
        Programs.require("chromium", "chromedriver");
        CAMERA.writeProfile(home.resolve("tilted.yaml"));
        view = new RunningView(home, Map.of(), "--no-open", "--profile", "tilted.yaml", "--quality", "fast");
        page = new Chromium(home, 1100, 760);
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(view).ifPresent(RunningView::close);
        Optional.ofNullable(page).ifPresent(Chromium::close);
    }

    @AfterEach
    void nothingWentWrong() throws IOException {
        assertThat(page.errors()).isEmpty();
        assertThat(view.errors()).doesNotContain("error");
        page.leave();
        view.json("POST", "cancel");
        view.endOfBatch();
    }

    /** Writes these photos, and opens the page on all that the folder then holds. */
    private void show(String... names) {
        for (String name : names) {
            PhotoFiles.write(
                    SHOT, folder.resolve(name), name.endsWith("png") ? OutputFormat.PNG : OutputFormat.TIFF, "");
        }
        view.remember(Map.of("set", view.json("POST", "open?path=" + folder).get("set")));
        page.open(view.address);
        page.await(READY);
    }

    private void copies(int count) throws IOException {
        Path first = FormulaCamera.write(SHOT, folder.resolve("100.tif"));
        for (int i = 1; i < count; i++) {
            Files.copy(first, folder.resolve((100 + i) + ".tif"));
        }
    }

    private static void correct(String button) {
        page.click(button);
        page.await(IDLE);
    }

    private static void awaitMarks(String marks) {
        page.await("[...$('#strip').children].map((each) => each.dataset.status).join() === '" + marks + "'");
    }

    @Test
    void correctThisSparesTheCamerasJpeg() throws IOException {
        Programs.require("dcraw_emu");
        FormulaCamera.write(Photo.ofBayer(SHOT.picture(), Mosaic.RGGB), folder.resolve("DSC_1.dng"));
        PhotoFiles.write(SHOT, folder.resolve("DSC_1.jpg"), OutputFormat.JPEG, "");
        byte[] original = Files.readAllBytes(folder.resolve("DSC_1.jpg"));
        show();
        page.choose("#format", "jpg");
        page.type("#out", folder.toString());
        page.click("#force");

        correct("#one");

        assertThat(page.text("#outcome")).isEqualTo("1 failed");
        assertThat(page.text("#troubles")).contains("DSC_1.jpg", "“Folder”").doesNotContain("--");
        assertThat(folder.resolve("DSC_1.jpg")).hasBinaryContent(original);
    }

    @Test
    void photosThatShareAStemGetTheSameNamesOneByOneAndAllAtOnce() throws IOException {
        show("a.png", "a.tif");

        correct("#one");
        assertThat(filesIn(folder.resolve("corrected"))).containsExactly("a-png.tif");
        correct("#all");

        assertThat(page.text("#outcome")).isEqualTo("1 done, 1 up to date");
        assertThat(filesIn(folder.resolve("corrected"))).containsExactly("a-png.tif", "a-tif.tif");
    }

    @Test
    void aReloadKeepsTheControlsAndTheMarksOfEveryRun() {
        show("a.tif", "b.tif", "c.tif");
        page.press("-");
        page.choose("#background", "keep");
        page.type("#out", "mine");
        correct("#one");
        page.press(Chromium.RIGHT);
        correct("#one");

        page.reload();

        page.await(READY);
        awaitMarks("done,done,");
        assertThat(page.text("#name")).isEqualTo("b.tif");
        assertThat(page.text("#amount")).isEqualTo("0.8");
        correct("#all");
        assertThat(page.text("#outcome")).isEqualTo("1 done, 2 up to date");
    }

    @Test
    void marksAreTrueOfTheFilesAndThePresentControls() throws IOException {
        // The lens cannot have drawn a photo that is as sharp as its scene, and has such fringes.
        Picture scene = CAMERA.scene();
        FormulaCamera.write(
                Photo.of(Picture.of(
                        scene.plane(0).crop(scene.bounds().moved(8, 0)),
                        scene.plane(1),
                        scene.plane(2).crop(scene.bounds().moved(-8, 0)))),
                folder.resolve("sharp.tif"));
        show("a.tif");
        correct("#all");
        awaitMarks("done,unchanged");

        correct("#all");
        assertThat(page.text("#outcome")).isEqualTo("1 up to date, 1 left uncorrected");
        awaitMarks("done,unchanged");
        page.press("+");
        awaitMarks("other,other");
        page.press("-");
        page.type("#out", "elsewhere");
        awaitMarks(",");
        Files.delete(folder.resolve("corrected/a.tif"));
        page.type("#out", "corrected");
        awaitMarks(",unchanged");
    }

    @Test
    void aDoubleClickStartsABatchAndCancelSaysHowManyRemain() throws IOException {
        copies(300);
        show();

        page.doubleClick("#all");

        RunningView.await(
                "a photo is done",
                () -> !view.json("GET", "batch").path("results").isEmpty());
        assertThat(view.json("GET", "batch").get("cancelled").asBoolean()).isFalse();
        correct("#cancel");
        int done = filesIn(folder.resolve("corrected")).size();
        assertThat(page.text("#outcome")).isEqualTo("Cancelled: " + done + " done, " + (300 - done) + " remain");
    }

    @Test
    void thePhotoThatIsShownIsCorrectedThoughTheBrowserRationsItsHistory() throws IOException {
        copies(120);
        show();
        page.value("""
                (() => {
                  let calls = 0;
                  history.replaceState = history.pushState = () => {
                    if (++calls > 100) throw new DOMException('as WebKit does', 'SecurityError');
                  };
                  for (let i = 0; i < 110; i++) dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight', repeat: true }));
                })()""");

        correct("#one");

        assertThat(page.text("#name")).isEqualTo("210.tif");
        assertThat(filesIn(folder.resolve("corrected"))).containsExactly("210.tif");
    }

    @Test
    void aTagShowsOnlyOverItsOwnSide() {
        show("a.tif");
        String shown =
                "['#before', '#after'].filter((tag) => getComputedStyle($(tag)).visibility === 'visible').join()";
        assertThat(page.value(shown).asText()).isEqualTo("#before,#after");

        page.drag("#divider", 0.5, 0.5, 220, 0);
        assertThat(page.value(shown).asText()).isEqualTo("#before");
        IntStream.range(0, 20).forEach(step -> page.press(","));
        assertThat(page.value(shown).asText()).isEqualTo("#after");
    }

    @Test
    void heldBackHasItsLegendOnlyOnceItHasItsStripes() {
        show("a.tif", "b.tif");
        page.hold("^whole");
        page.press(Chromium.RIGHT);
        page.press("h");
        page.await("held > 0 && $('#name').textContent === 'b.tif' && !$('#pending').hidden && " + READY);
        assertThat(page.value("$('#legend').innerText").asText()).isEmpty();

        page.release();

        page.await("$('#legend').innerText.includes('held back: left as it was') && $('#pending').hidden");
    }

    @Test
    void aPhotoThatIsSavedAgainIsShownAfreshAndARepairedOneLosesItsError() throws IOException {
        Files.writeString(folder.resolve("b.tif"), "");
        show("a.tif");
        page.await(SOLVED + " && $('#strip').textContent.includes('the file is empty')");
        String edition =
                view.json("GET", "photo?set=" + lastSet()).get("edition").asText();
        BufferedImage old = page.canvas("#overview");

        FormulaCamera.write(SHOT.withMetadata(SHOT.metadata().withOrientation(3)), folder.resolve("a.tif"));
        FormulaCamera.write(SHOT, folder.resolve("b.tif"));

        view.text(410, "GET", "before?crop=0,0,8,8&set=" + lastSet() + "&edition=" + edition);
        page.await("document.querySelectorAll('#strip img').length === 2 && " + READY);
        assertThat(page.value("$('#strip').outerHTML").asText()).doesNotContain("empty");
        RunningView.await("the new photo shows", () -> {
            try {
                return distance(page.canvas("#overview"), old) > 10;
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }

    private static int lastSet() {
        try {
            return Reply.JSON
                    .readTree(view.json("GET", "inputs").get("remembered").asText())
                    .get("set")
                    .asInt();
        } catch (IOException notJson) {
            throw new AssertionError(notJson);
        }
    }

    @Test
    void thePageFitsASmallWindowAndLongNamesKeepTheirEnd() {
        show("a long name, such as people give to the photos of a long holiday_0042.tif");
        page.resize(640, 360);
        try {
            page.await("innerWidth === 640 && " + READY);

            assertThat(page.value("""
                            [document.documentElement, ...document.querySelectorAll('section, header, aside')]
                              .filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.outerHTML.slice(0, 40))""")).isEmpty();
            assertThat(page.value("document.documentElement.scrollHeight").asInt())
                    .isEqualTo(360);
            assertThat(page.value("Math.min($('#loupe').clientWidth, $('#loupe').clientHeight)")
                            .asInt())
                    .isGreaterThan(200);
            for (String name : List.of("#name", "#strip button")) {
                assertThat(page.value("""
                                        ((end, box) => end.textContent + (end.getBoundingClientRect().right <= box.getBoundingClientRect().right + 1))
                                          ($('%1$s .name :last-child'), $('%1$s'))""".formatted(name)).asText()).isEqualTo("_0042.tiftrue");
            }
        } finally {
            page.resize(0, 0);
        }
    }

    @Test
    void endAndSpaceBelongToThePhotoAfterTheMouseHasUsedAList() {
        show("a.tif", "b.tif");
        page.click("#format");
        page.press(Chromium.ESCAPE);
        assertThat(page.value("document.activeElement.id").asText()).isEqualTo("format");

        page.press(Chromium.END);
        page.press(" ");

        assertThat(page.text("#name")).isEqualTo("b.tif");
        assertThat(page.value("$('#format').value + $('#loupe').dataset.view").asText())
                .isEqualTo("tifafter");
    }

    @Test
    void findingTheFocusShowsProgressAndCanBeCancelled() {
        show("a.tif", "b.tif");
        page.hold("^findings");
        page.press(Chromium.RIGHT);
        page.await("$('#doing').textContent.startsWith('Finding') && !$('#advance').hidden");

        page.click("#stop");
        page.release();

        assertThat(page.text("#after")).isEqualTo("Not corrected");
        assertThat(page.text("#stop")).isEqualTo("Carry on");
        page.click("#stop");
        page.await(READY);
    }

    @Test
    void ofTwoWindowsTheOneThatWasTouchedLastWorksAndTheOtherWaits() {
        show("a.tif", "b.tif");
        String first = page.window();
        // A script that changes a control is no touch, so this window asks out of turn.
        String change = "$('#distortion').dispatchEvent(new Event('change', { bubbles: true }))";
        page.newWindow();
        page.open(view.address);
        page.await(READY);
        page.press(Chromium.RIGHT);
        page.await(SOLVED + " && $('#name').textContent === 'b.tif'");
        page.closeWindow();
        page.switchTo(first);
        view.json("GET", "pulse?window=third&touches=1");

        page.value(change);

        page.await("!$('#elsewhere').hidden");
        assertThat(view.json("GET", "pulse?window=third&touches=1").get("inUse").asBoolean())
                .isTrue();
        page.click("#elsewhere");
        page.await("$('#elsewhere').hidden && " + READY);
        view.text(423, "GET", "overview?window=third&touches=1");
    }

    @Test
    void anIdlePageNoticesThatSingletHasStopped() throws IOException {
        try (RunningView own = new RunningView(folder, Map.of(), "--no-open")) {
            page.open(own.address);
            page.await("$('#welcome').offsetWidth > 0 && $('#stopped').hidden");
        }

        page.await("$('#stopped').innerText.includes('Singlet has stopped')");

        page.leave();
        assertThat(page.errors()).allMatch(error -> error.contains("net::ERR_"));
    }
}
