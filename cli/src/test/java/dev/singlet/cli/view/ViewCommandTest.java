package dev.singlet.cli.view;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.Run.singlet;
import static dev.singlet.cli.view.RunningView.distance;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.singlet.cli.Programs;
import dev.singlet.cli.Run;
import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.Vignetting;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command and its answers, without a browser. */
class ViewCommandTest {
    private static final FormulaCamera CAMERA = FormulaCamera.USUAL;
    private static final int ORIENTATIONS = 8;

    @TempDir
    static Path folder;

    private static Path profile;
    private static RunningView view;

    @BeforeAll
    static void start() throws IOException {
        Photo shot = Photo.of(CAMERA.shot());
        for (int orientation = 1; orientation <= ORIENTATIONS; orientation++) {
            FormulaCamera.write(shot.withMetadata(shot.metadata().withOrientation(orientation)), photo(orientation));
        }
        profile = folder.resolve("tilted.yaml");
        ProfileFiles.write(
                CAMERA.profile(CAMERA.entry()
                        .withDistortion(new Distortion(60, 40, 50, -0.04, 0, 0))
                        .withVignetting(new Vignetting(60, 40, 50, List.of(new Vignetting.Falloff(-0.2, 0, 0))))),
                profile);
        view = new RunningView(folder, Map.of(), "--no-open", "-p", "tilted", "--focus", "profile", "-r", "my photos");
    }

    @AfterAll
    static void stop() {
        view.close();
    }

    private static Path photo(int orientation) {
        return folder.resolve("my photos/Jo's/" + orientation + ".tif");
    }

    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "3, true", "4, false", "5, false", "6, true", "7, false", "8, false"})
    void theLoupeIsWhatCorrectWritesForThatCropAndThenForTheWhole(int orientation, boolean finished)
            throws IOException {
        String query = "?photo=" + (orientation - 1) + "&strength=2&crop=7,12,50,40&distortion=" + finished
                + "&vignetting=" + finished;

        BufferedImage alone = view.picture("after" + query);
        assertThat(view.json("GET", "whole" + query).get("solved").asBoolean()).isTrue();
        BufferedImage cutOut = view.picture("after" + query);

        assertThat(distance(alone, corrected(orientation, finished, "--crop=7,12,50,40")))
                .isLessThan(0.1);
        assertThat(distance(cutOut, corrected(orientation, finished, "--force").getSubimage(7, 12, 50, 40)))
                .isLessThan(0.1);
        assertThat(distance(view.picture("before" + query), cutOut)).isGreaterThan(2);
    }

    private static BufferedImage corrected(int orientation, boolean finished, String option) throws IOException {
        Path out = folder.resolve("expected");
        singlet(
                        "correct",
                        "-p",
                        profile,
                        "--focus=profile",
                        "--strength=2",
                        "--format=png",
                        "--distortion=" + finished,
                        "--vignetting=" + finished,
                        option,
                        "-o",
                        out,
                        photo(orientation))
                .succeeded();
        return ImageIO.read(out.resolve(orientation + ".png").toFile());
    }

    @Test
    void theCommandLineSurvivesAShellAndOnePhotoGoesWhereAllWouldPutIt() throws IOException {
        String query = "?photo=2&aperture=f4&out=-it%27s+%24HOME&format=jpg";
        String line = view.json("GET", "command" + query).get("line").asText();
        view.json("POST", "batch" + query);
        view.endOfBatch();

        assertThat(filesIn(folder.resolve("-it's $HOME"))).containsExactly("Jo's/3.jpg");
        assertThat(Programs.run(Programs.command("sh", "-c", "printf '%s\\n' " + line))
                        .out()
                        .lines())
                .containsExactly(
                        "singlet",
                        "correct",
                        "--profile",
                        "tilted",
                        "--aperture",
                        "f4",
                        "--focus",
                        "profile",
                        "--format",
                        "jpg",
                        "--out=-it's $HOME/Jo's",
                        "my photos/Jo's/3.tif");
    }

    @Test
    void theCommandLineWritesWhatTheControlsDo() throws IOException {
        String query =
                "?photo=0&quality=fast&background=keep&sensorWidth=30&strength=0.5&croppedAt=0,0&croppedFrom=120x80";
        view.json("POST", "batch" + query + "&out=controls");
        JsonNode result = view.endOfBatch().get("results").get(0);
        String line =
                view.json("GET", "command" + query + "&out=typed").get("line").asText();
        Programs.run(RunningView.shell(folder, line)).succeeded();

        assertThat(result.get("status").asText()).as(result.toString()).isEqualTo("done");
        assertThat(line).contains("--sensor-width 30", "--quality fast", "--background keep", "--cropped-from 120x80");
        assertThat(folder.resolve("controls/Jo's/1.tif")).hasSameBinaryContentAs(folder.resolve("typed/Jo's/1.tif"));
    }

    @Test
    void aDraftIsTheQuickestQualityAndCorrectWritesTheWholeThatTheLoupeShows() throws IOException {
        String query = "?photo=0&strength=3&crop=0,0,120,80";
        BufferedImage draft = view.picture("after" + query + "&draft=true");
        assertThat(distance(draft, view.picture("after" + query + "&quality=fast")))
                .isZero();
        assertThat(distance(draft, view.picture("after" + query))).isPositive();

        view.json("POST", "batch" + query + "&out=adopted&format=png");
        view.endOfBatch();

        assertThat(view.json("GET", "findings" + query).get("solved").asBoolean())
                .as("the batch has worked on the open photo")
                .isTrue();
        assertThat(distance(
                        view.picture("after" + query),
                        ImageIO.read(folder.resolve("adopted/Jo's/1.png").toFile())))
                .isLessThan(0.1);
    }

    @Test
    void aLoupeMayFillA6kScreenAndWhatCannotFitTheHeapIsRefusedFromItsHeader(@TempDir Path home) throws IOException {
        Files.write(home.resolve("a.pgm"), "P5 2600 3000 255\n".getBytes(StandardCharsets.US_ASCII));
        Files.write(home.resolve("a.pgm"), new byte[2600 * 3000], StandardOpenOption.APPEND);
        try (RandomAccessFile sparse =
                new RandomAccessFile(home.resolve("b.pgm").toFile(), "rw")) {
            sparse.writeBytes("P5 16000 12000 255\n");
            sparse.setLength(sparse.length() + 16_000 * 12_000);
        }
        try (RunningView own = new RunningView(home, Map.of("JDK_JAVA_OPTIONS", "-Xmx900m"), "--no-open")) {
            own.json("POST", "open?path=" + home);

            assertThat(own.picture("before?crop=0,0,2600,3000").getHeight()).isEqualTo(3000);
            for (String request : List.of("photo", "thumbnail")) {
                assertThat(own.text(422, "GET", request + "?photo=1")).contains("16000x12000 pixels needs about");
            }
        }
    }

    @Test
    void aBatchKeepsTheRulesOfCorrect() throws IOException {
        Path theirs = Files.createDirectories(folder.resolve("rules/Jo's")).resolve("1.tif");
        Files.writeString(theirs, "not Singlet's");

        assertThat(resultOf("photo=0&out=rules").get("error").asText())
                .contains("Singlet did not write it", "choose another “Folder”, or tick “Replace what is there”");
        assertThat(theirs).hasContent("not Singlet's");
        assertThat(resultOf("photo=0&out=rules&force=true").get("status").asText())
                .isEqualTo("done");
        assertThat(resultOf("photo=0&out=rules").get("status").asText()).isEqualTo("skipped");
    }

    private static JsonNode resultOf(String query) {
        view.json("POST", "batch?" + query);
        return view.endOfBatch().get("results").get(0);
    }

    @Test
    void aPhotoThatIsSavedAgainIsReadAgain() throws IOException {
        byte[] original = Files.readAllBytes(photo(1));
        view.picture("thumbnail?photo=0");
        view.picture("overview?photo=0");
        try {
            Files.write(photo(1), new byte[0]);

            assertThat(view.text(422, "GET", "overview?photo=0")).contains("1.tif: the file is empty");
            assertThat(view.text(422, "GET", "thumbnail?photo=0")).contains("1.tif: the file is empty");
        } finally {
            Files.write(photo(1), original);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'after?crop=0,0,8,8&strength=99', from 0.1",
        "'after?crop=0,0,8,8&aperture=wide', wide",
        "'after?crop=100,0,80,8', 120x80",
        "'after?crop=0,0,8,8&sensorWidth=wide', “Sensor width”",
        "'after?crop=0,0,8,8&croppedFrom=600x400', “Cropped at”",
        "'after?crop=0,0,8,8&croppedAt=100,70', “Cropped from”",
        "before, 'x,y,width,height'"
    })
    void aBadValueGetsItsReason(String request, String told) {
        assertThat(view.text(422, "GET", request)).contains(told);
    }

    @Test
    void whatCannotBeShownEndsTheCommandWithOneLine(@TempDir Path empty) {
        Map<String, String> home = Map.of("XDG_DATA_HOME", empty.toString());
        singlet("view", "-p", profile, empty).failed("no photos in this folder");
        singlet("view", "-p", photo(1), photo(1)).failed("1.tif");
        Run.singletWith(home, "view", photo(1)).failed("--profile");
        singlet("view", "-p", profile, "--port", 70_000, photo(1)).wrongUsage("--port");
        singlet("view", "-p", profile, "--strength", 99, photo(1)).wrongUsage("strength");
    }

    @Test
    void opensTheBrowserAndABatchStopsAtCancelAndAtCtrlC(@TempDir Path home) throws IOException {
        int photos = 200;
        Path raw = Files.createDirectory(home.resolve("raw"));
        for (int i = 0; i < photos; i++) {
            Files.copy(photo(1), raw.resolve(i + ".tif"));
        }
        Path browser = Files.writeString(home.resolve("browser"), "#!/bin/sh\necho \"$1\" >next && mv next opened\n");
        assertThat(browser.toFile().setExecutable(true)).isTrue();
        try (RunningView own = new RunningView(home, Map.of("BROWSER", browser.toString()), "-p", profile, "raw")) {
            RunningView.await("the browser starts", () -> Files.exists(home.resolve("opened")));
            assertThat(home.resolve("opened")).hasContent(own.address.toString());

            startAndAwaitAResult(own, "cancelled");
            assertThat(own.text(422, "POST", "batch")).contains("being corrected");
            own.json("POST", "cancel");
            JsonNode results = own.endOfBatch().get("results");
            assertThat(results.findValuesAsText("status")).containsOnly("done").hasSizeLessThan(photos);
            assertThat(filesIn(home.resolve("cancelled"))).hasSize(results.size());
            assertThat(own.endOfBatch().get("remaining").asInt()).isEqualTo(photos - results.size());

            startAndAwaitAResult(own, "stopped");
            Programs.run(Programs.command("sh", "-c", "kill -s INT " + own.process.pid()))
                    .succeeded();
            assertThat(own.process
                            .onExit()
                            .orTimeout(1, TimeUnit.MINUTES)
                            .join()
                            .exitValue())
                    .isEqualTo(130);
            assertThat(own.errors()).isEmpty();
            assertThat(filesIn(home.resolve("tmp"))).isEmpty();
            assertThat(filesIn(home.resolve("stopped")))
                    .hasSizeLessThan(photos)
                    .allMatch(name ->
                            PhotoFiles.isUntouched(home.resolve("stopped").resolve(name)));
        }
    }

    private static void startAndAwaitAResult(RunningView own, String out) {
        own.json("POST", "batch?out=" + out);
        RunningView.await(
                "a photo is done",
                () -> !own.json("GET", "batch").get("results").isEmpty());
    }
}
