package dev.singlet.cli.view;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.view.Chromium.READY;
import static dev.singlet.cli.view.Chromium.SOLVED;
import static dev.singlet.cli.view.RunningView.distance;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.cli.Programs;
import dev.singlet.cli.Run;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileFiles;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page in a real Chromium, against the real command. */
class ViewPageTest {
    private static final FormulaCamera CAMERA = new FormulaCamera(420, 280, 3, 90, 4);
    private static final String MARKUP = "<img src=x onerror=\"document.title='run'\">";

    @TempDir
    static Path folder;

    private static RunningView view;
    private static Chromium page;

    @BeforeAll
    static void start() throws IOException {
        Programs.require("chromium", "chromedriver");
        Photo shot = Photo.of(CAMERA.shot());
        FormulaCamera.write(shot, folder.resolve("raw/a.tif"));
        FormulaCamera.write(
                shot.withMetadata(shot.metadata().withOrientation(6)), folder.resolve("raw/b " + MARKUP + ".tif"));
        Files.writeString(folder.resolve("raw/c.jpg"), "");
        CAMERA.writeProfile(folder.resolve("tilted.yaml"));
        LensProfile other = CAMERA.profile(CAMERA.at(2.8).entry()).withLens(MARKUP);
        ProfileFiles.write(other, folder.resolve("data/singlet/profiles/" + MARKUP + ".yaml"));
        view = new RunningView(folder, Map.of(), "--no-open", "--profile", "tilted.yaml", "raw");
        page = new Chromium(folder, 1100, 760);
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(view).ifPresent(RunningView::close);
        Optional.ofNullable(page).ifPresent(Chromium::close);
    }

    @BeforeEach
    void open() {
        page.leave();
        view.remember(Map.of());
        page.open(view.address);
        page.await(READY);
    }

    @AfterEach
    void nothingWentWrong() throws IOException {
        assertThat(page.errors()).isEmpty();
        assertThat(view.errors()).doesNotContain("error");
    }

    @Test
    void theLoupeAndTheResultsHaveThePixelsThatCorrectGives() throws IOException {
        Path expected = folder.resolve("expected");
        Run.singlet(
                        "correct",
                        "-p",
                        folder.resolve("tilted.yaml"),
                        "--strength",
                        0.5,
                        "--format",
                        "png",
                        "-o",
                        expected,
                        folder.resolve("raw"))
                .failed("c.jpg");
        page.press("z");
        page.drag("#print", 0.75, 0.5, 0, 0);
        page.press(" ");
        page.await(SOLVED);
        Region place = place();
        assertThat(place.x() + place.width() / 2).isCloseTo(CAMERA.width() * 3 / 4, within(5));
        BufferedImage result = cut(expected.resolve("a.png"), place);
        assertThat(distance(loupe(), result)).as("at another strength").isGreaterThan(0.3);

        IntStream.range(0, 3).forEach(step -> page.press("-"));
        page.await("$('#command').textContent.includes('0.5') && " + SOLVED);

        assertThat(distance(loupe(), result)).isLessThan(0.1);
        page.press(" ");
        assertThat(distance(loupe(), cut(folder.resolve("raw/a.tif"), place))).isLessThan(0.1);

        page.choose("#format", "png");
        page.click("#all");
        page.await("$('#outcome').textContent.includes('failed')");

        assertThat(page.text("#outcome")).isEqualTo("2 done, 1 failed");
        assertThat(page.text("#troubles")).contains("c.jpg: the file is empty");
        assertThat(page.text("#command"))
                .isEqualTo("singlet correct --profile tilted.yaml --strength 0.5 --format png raw");
        assertThat(filesIn(folder.resolve("corrected"))).hasSize(2).isEqualTo(filesIn(expected));
        for (String name : filesIn(expected)) {
            assertThat(folder.resolve("corrected").resolve(name)).hasSameBinaryContentAs(expected.resolve(name));
        }
    }

    @Test
    void theLoupeAndItsDividerFollowTheMouseAndTheKeys() throws IOException {
        page.press("z");
        page.press("1");
        assertThat(place().x()).isZero();
        page.drag("#glass", 0.8, 0.5, -60, 0);
        assertThat(place().x()).isEqualTo(30);
        page.press(Chromium.SHIFT, Chromium.RIGHT);
        assertThat(place().x()).isCloseTo(30 + place().width() / 4, within(1));
        page.await(SOLVED);
        page.click("#views [value=before]");
        BufferedImage before = loupe();
        page.press("b");
        BufferedImage after = loupe();
        page.press("d");

        page.drag("#divider", 0.5, 0.5, 80, 0);

        BufferedImage split = loupe();
        int divider = split.getWidth() / 2 + 40;
        Region left = new Region(0, 0, divider - 2, split.getHeight());
        Region right = new Region(divider + 2, 0, split.getWidth() - divider - 2, split.getHeight());
        assertThat(distance(cut(split, left), cut(before, left))).isZero();
        assertThat(distance(cut(split, right), cut(after, right))).isZero();
        assertThat(distance(before, after)).isGreaterThan(2);
    }

    @Test
    void photosStandUprightNamesStayTextAndABadFileShowsItsReason() {
        page.press(Chromium.RIGHT);
        page.await("$('#overview').height > $('#overview').width && " + READY);
        assertThat(page.text("#name")).isEqualTo("b " + MARKUP + ".tif");
        page.choose("#profile", "1");
        page.await("$('#aperture').textContent.includes('f/2.8, calibrated') && " + READY);
        assertThat(page.text("#profile optgroup")).isEqualTo(MARKUP);

        page.click("#strip > :last-child");

        page.await("!$('#problem').hidden && $('#strip > :last-child').textContent.includes('the file is empty')");
        assertThat(page.text("#problem")).contains("c.jpg: the file is empty");
        assertThat(page.value("[...document.images].flatMap(({ src }) => src.slice(0, 5) || []).join()")
                        .asText())
                .isEqualTo("blob:,blob:");
        assertThat(page.value("performance.getEntriesByType('resource').map(({ name }) => name)"))
                .isNotEmpty()
                .allMatch(name -> name.asText().startsWith(view.address.toString()));
    }

    @Test
    void aDraftComesFirstAndTheNextPhotoIsPreparedOnceTheLoupeRests() {
        page.hold("^after.*draft=false");
        page.press("+");
        page.await("held > 0");
        assertThat(page.text("#after")).isEqualTo("After, refining…");

        page.release();

        page.await(
                READY
                        + " && performance.getEntriesByType('resource').some(({ name }) => /prepare.*photo=1&.*strength=1.3/.test(name))");
    }

    @Test
    void aGlimpseIsShownWhileTheFocusIsSought() {
        page.hold("^findings");
        page.press(Chromium.RIGHT);

        page.await("held > 0 && document.querySelector('#after').textContent === 'After, refining…'");

        page.release();
        page.await(READY);
    }

    @Test
    void theFocusMapIsLaidOverThePhotoAndTakenOffAgain() throws IOException {
        page.await(SOLVED);
        BufferedImage plain = page.canvas("#overview");

        page.press("f");
        page.await("$('#legend').innerText.includes('nearer')");

        assertThat(distance(page.canvas("#overview"), plain)).isGreaterThan(10);
        page.press("f");
        assertThat(distance(page.canvas("#overview"), plain)).isZero();
    }

    private static Region place() {
        String[] numbers = page.text("#place").split("\\D+", -1);
        return Values.region(numbers[2] + "," + numbers[3] + "," + numbers[0] + "," + numbers[1]);
    }

    /** What the loupe shows at 200%, with one pixel for each of the photo's. */
    private static BufferedImage loupe() throws IOException {
        Region place = place();
        BufferedImage glass = page.canvas("#glass");
        int top = Math.max(0, glass.getHeight() - 2 * place.height()) / 2;
        BufferedImage shown = new BufferedImage(place.width(), place.height(), BufferedImage.TYPE_INT_RGB);
        for (int y = 0; y < place.height(); y++) {
            for (int x = 0; x < place.width(); x++) {
                shown.setRGB(x, y, glass.getRGB(2 * x, top + 2 * y));
            }
        }
        return shown;
    }

    private static BufferedImage cut(Path file, Region region) throws IOException {
        return cut(ImageIO.read(file.toFile()), region);
    }

    private static BufferedImage cut(BufferedImage picture, Region region) {
        return picture.getSubimage(region.x(), region.y(), region.width(), region.height());
    }
}
