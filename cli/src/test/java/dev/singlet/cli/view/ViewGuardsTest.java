package dev.singlet.cli.view;

import static dev.singlet.cli.Folders.filesIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.cli.Run;
import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.photo.Photo;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the server turns away. Every request goes to the one that this test starts. */
class ViewGuardsTest {
    @TempDir
    static Path folder;

    private static RunningView view;
    private static String host;
    private static String root;

    @BeforeAll
    static void start() throws IOException {
        FormulaCamera camera = FormulaCamera.USUAL;
        Path photo = FormulaCamera.write(Photo.of(camera.shot()), folder.resolve("raw/a.tif"));
        Files.copy(photo, folder.resolve("private.tif"));
        camera.writeProfile(folder.resolve("tilted.yaml"));
        view = new RunningView(
                folder, Map.of(), "--no-open", "--json", "--focus=profile", "--quality=fast", "-p", "tilted", "raw");
        host = "Host: " + view.address.getAuthority();
        root = view.address.getPath();
    }

    @AfterAll
    static void stop() {
        view.close();
    }

    @Test
    void listensOnLoopbackWithALongTokenThatIsNewEachTime() {
        assertThat(view.address.toString()).matches("http://127\\.0\\.0\\.1:\\d+/\\p{XDigit}{32}/");
        assertThat(new Guard().root()).isNotEqualTo(root).isNotEqualTo(new Guard().root());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "main.js", "inputs", "thumbnail", "before?crop=0,0,8,8", "report", "batch"})
    void everyRequestNeedsTheWholeToken(String name) throws IOException {
        assertThat(view.statusOf("GET " + root + name, host)).isEqualTo(200);
        for (String other : List.of("/", new Guard().root(), root.substring(0, 32) + "/", "/x" + root)) {
            assertThat(view.statusOf("GET " + other + name, host)).as(other).isEqualTo(403);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:8000, 200",
        "'[::1]:8000', 200",
        "photos.test, 403",
        "localhost.photos.test, 403",
        "127.0.0.1.photos.test:80, 403",
        "'', 403"
    })
    void answersOnlyToTheNamesOfLoopback(String name, int status) throws IOException {
        assertThat(view.statusOf("GET " + root, "Host: " + name)).isEqualTo(status);
    }

    @Test
    void needsExactlyOneHost() throws IOException {
        assertThat(view.statusOf("GET " + root, "Accept: */*")).isEqualTo(403);
        assertThat(view.statusOf("GET " + root, host, "Host: photos.test")).isEqualTo(403);
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://photos.test", "null", "http://127.0.0.1:1"})
    void anotherPageStartsNoBatchEvenWithTheToken(String origin) throws IOException {
        assertThat(view.statusOf("POST " + root + "batch?out=foreign", host, "Origin: " + origin))
                .isEqualTo(403);
        assertThat(view.statusOf("POST " + root + "cancel", host, "Origin: http://" + view.address.getAuthority()))
                .isEqualTo(200);
        view.endOfBatch();
        assertThat(folder.resolve("foreign")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "../private.tif, 404",
        "%2e%2e%2fprivate.tif, 404",
        "raw/a.tif, 404",
        "Guard.class, 404",
        "missing.js, 404",
        "thumbnail?photo=private.tif, 422",
        "thumbnail?photo=1, 422",
        "overview?photo=-1, 422",
        "report?profile=tilted.yaml, 422",
        "photos?set=1, 422",
        "folder?path=., 422"
    })
    void noRequestNamesAFile(String name, int status) throws IOException {
        assertThat(view.statusOf("GET " + root + name, host)).isEqualTo(status);
    }

    @Test
    void aBatchTakesNoPhotoThatCameLaterNorOneNamedInAControl() throws IOException {
        Files.copy(folder.resolve("private.tif"), folder.resolve("raw/later.tif"));
        view.text(422, "POST", "batch?out=mine&strength=1+private.tif");
        view.text(422, "POST", "batch?out=mine&format=--out%3Delsewhere");

        view.json("POST", "batch?out=mine");

        assertThat(view.endOfBatch().get("results")).hasSize(1);
        assertThat(filesIn(folder.resolve("mine"))).containsExactly("a.tif");
    }

    @Test
    void withPhotosOnTheCommandLineNoOtherFolderOrProfileOpens() {
        assertThat(view.text(422, "POST", "open?path=" + folder)).contains("only the photos on the command line");
        view.text(422, "POST", "library?path=" + folder.resolve("tilted.yaml"));
        view.text(422, "POST", "calibration?name=x&aperture=4&shots=1");
    }

    @Test
    void onlyAPostWrites() {
        view.json("GET", "batch?out=fetched");
        view.text(405, "PUT", "batch?out=fetched");
        view.endOfBatch();
        assertThat(folder.resolve("fetched")).doesNotExist();
    }

    @Test
    void theBrowserIsToldToRunLoadAndKeepNothingElse() {
        HttpHeaders page = view.ask("GET", "").headers();

        assertThat(page.firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'");
        assertThat(page.firstValue("Cache-Control")).contains("no-store");
        assertThat(page.firstValue("Referrer-Policy")).contains("same-origin");
        assertThat(view.ask("GET", "report")
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .contains("default-src 'none'")
                .doesNotContain("script-src");
    }

    @Test
    void aPortThatIsTakenGetsOneLine() {
        Run.singlet(
                        "view",
                        "-p",
                        folder.resolve("tilted.yaml"),
                        "--port",
                        view.address.getPort(),
                        "--no-open",
                        folder.resolve("raw"))
                .failed("port " + view.address.getPort(), "--port");
    }
}
