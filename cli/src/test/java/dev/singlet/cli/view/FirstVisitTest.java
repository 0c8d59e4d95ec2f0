package dev.singlet.cli.view;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.view.Chromium.READY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.cli.Programs;
import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.optics.SimulatedCamera;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.targets.print.Signature;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole job in a real Chromium, from an empty library, with no command but the one that a double click gives. */
class FirstVisitTest {
    private static final int WIDTH = 400;
    private static final int HEIGHT = 320;

    @TempDir
    Path home;

    private static SimulatedCamera camera(double sigma) {
        Plane point = new Plane(13, 13);
        point.set(6, 6, 1);
        return new SimulatedCamera(
                PsfField.uniform(WIDTH, HEIGHT, List.of(Kernel.normalised(OpenCv.gaussian(point, sigma)))));
    }

    private void write(Picture picture, String name) {
        FormulaCamera.write(Photo.of(picture), home.resolve(name));
    }

    @Test
    void fromAnEmptyLibraryToACorrectedPhoto() throws IOException {
        Programs.require("chromium", "chromedriver");
        Region seen = camera(1.5).view();
        Picture scene = new FormulaCamera(seen.width(), seen.height(), 1, 30, 4).scene();
        Picture open = camera(1.5).photographSheet(TargetSheet.render(new TargetLayout(5, 4, 6, 3, 1)), 1);
        // A lamp's reflection on the top left patch.
        for (int y = 20; y < 70; y++) {
            Arrays.fill(open.plane(0).samples(), y * WIDTH + 20, y * WIDTH + 70, 1f);
        }
        write(open, "shots/open.tif");
        write(camera(0.5).photographSheet(TargetSheet.render(new TargetLayout(5, 4, 6, 3, 1)), 1), "shots/stopped.tif");
        write(scene, "shots/unrelated.tif");
        Picture photo = camera(1.5).photograph(scene, 2);
        write(photo, "my photos/a.tif");
        Map<String, String> atHome = Map.of("JDK_JAVA_OPTIONS", "-Duser.home=" + home);

        try (RunningView view = new RunningView(home, atHome, "--no-open", "--exit-when-closed");
                Chromium page = new Chromium(Files.createDirectory(home.resolve(".browser")), 1100, 900)) {
            page.downloadTo(home);
            page.open(view.address);
            page.await("$('#welcome').offsetWidth > 0");
            page.click("#first-lens");
            getTheTarget(page);

            page.click("#pick-shots");
            choose(page, "shots");
            page.await("$('#ticked').textContent === '3 of 3 shots ticked'");
            page.click("#shots > :last-child");
            page.type("#lens-name", "Loupe 50");
            page.type("#lens-aperture", "f/4" + Chromium.ENTER);
            page.await("$('#lens').dataset.step === 'verdict' && $('#shot').naturalWidth > 0");

            assertThat(page.text("#figures"))
                    .contains("“Loupe 50” at f/4", "1 shot at that aperture and 1 stopped down");
            assertThat(page.text("#advice")).contains("“Sensor width”").doesNotContain("--");
            assertThat(page.value(
                            "[...$('#gaps').children].map(({ style }) => parseInt(style.left) + parseInt(style.top))"))
                    .isNotEmpty()
                    .allMatch(percents -> percents.asInt() < 25);
            assertThat(home.resolve("data/singlet/profiles/Loupe 50.yaml")).isNotEmptyFile();

            page.click("#use");
            page.click("#first-photos");
            page.await("$('#path').value.endsWith('shots')");
            page.click("#up");
            choose(page, "my photos");
            page.await(READY);
            assertThat(page.text("#profile")).isEqualTo("Loupe 50");
            page.click("#one");
            page.await("$('#outcome').textContent.startsWith('Wrote')");
            assertThat(page.errors()).isEmpty();
            assertThat(view.process.isAlive()).isTrue();

            page.leave();
            assertThat(view.process
                            .onExit()
                            .orTimeout(1, TimeUnit.MINUTES)
                            .join()
                            .exitValue())
                    .isZero();
        }

        assertThat(filesIn(home.resolve("my photos"))).containsExactly("a.tif", "corrected/a.tif");
        Picture result =
                PhotoFiles.read(home.resolve("my photos/corrected/a.tif")).picture();
        assertThat(FormulaCamera.gain(camera(1.5).truth(scene), photo, result)).isGreaterThan(1);
    }

    private void getTheTarget(Chromium page) {
        page.type("#sensor", "1200x800");
        page.click("#pdf");
        RunningView.await("the PDF is there", () -> Files.exists(home.resolve("singlet-target.pdf")));
        assertThat(Signature.isIn(home.resolve("singlet-target.pdf"))).isTrue();
        page.click("#fill");
        page.await(
                "!$('#pattern').hidden && $('#pattern').naturalWidth === innerWidth && $('#pattern').height === innerHeight");
        page.click("#screen");
        page.await("!document.fullscreenElement && $('#pattern').hidden");
    }

    private static void choose(Chromium page, String folder) {
        String row = "#entries [value$=\"" + folder + "\"]";
        page.await("$('" + row + "')");
        page.click(row);
        page.await("$('#path').value.endsWith('" + folder + "')");
        page.click("#take");
        page.await("!$('#chooser').open");
    }
}
