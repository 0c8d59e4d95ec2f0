package dev.singlet.cli.profile;

import static dev.singlet.cli.Run.singlet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.singlet.cli.Programs;
import dev.singlet.cli.Python;
import dev.singlet.cli.Run;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each export is opened in the program that it is for, which must then see the profile's own lens. */
class ExportTest {
    private static final Sensor SENSOR = Sensor.of(900, 600, 3).withWidthMm(24);
    private static final double AXIS_X = 470;
    private static final double AXIS_Y = 285;
    private static final Distortion BARREL = new Distortion(AXIS_X, AXIS_Y, 540, -0.06, 0.012, -0.002);
    private static final Vignetting FALLOFF =
            new Vignetting(AXIS_X, AXIS_Y, 540, List.of(new Vignetting.Falloff(-0.5, 0.12, -0.02)));

    /** How much larger each channel's picture is than green's. */
    private static final double[] LARGER = {0.002, 0, -0.003};

    private static final int[][] POINTS = {{0, 0}, {899, 0}, {30, 570}, {899, 599}, {450, 10}, {700, 300}};

    private Path folder;
    private Path profile;

    @BeforeEach
    void calibrate(@TempDir Path folder) {
        this.folder = folder;
        profile = saved("lens.yaml", entry().withDistortion(BARREL).withVignetting(FALLOFF));
    }

    @Test
    void lensfunUndoesTheDistortionTheLateralColourAndTheVignetting() throws IOException {
        String python = Python.thatRuns("import ctypes; ctypes.CDLL('liblensfun.so.1')");
        Path file = folder.resolve("lens.xml");
        assertThat(export(file, "--format", "lensfun", "--focal-length", 35)
                        .succeeded()
                        .err())
                .isEmpty();

        JsonNode seen = opened(python, "lensfun", file.toString());

        for (int i = 0; i < POINTS.length; i++) {
            int x = POINTS[i][0];
            int y = POINTS[i][1];
            assertAt(seen.get(i).get("source"), 0, BARREL.distortedX(x, y), BARREL.distortedY(x, y), 0.1);
            for (int c = 0; c < 3; c++) {
                assertAt(
                        seen.get(i).get("channels"),
                        2 * c,
                        x + LARGER[c] * (x - AXIS_X),
                        y + LARGER[c] * (y - AXIS_Y),
                        0.05);
            }
            assertThat(seen.get(i).get("gain").asDouble() * FALLOFF.transmissionAt(x, y, 1))
                    .isCloseTo(1, within(0.005));
        }
    }

    @Test
    void openCvUndoesTheDistortionInEachOfItsSyntaxes() throws IOException {
        String python = Python.thatRuns("import cv2");
        List<String> files = Stream.of("yml", "json", "xml")
                .map(ending -> folder.resolve("cv." + ending).toString())
                .toList();
        files.forEach(file -> export(Path.of(file), "--format", "opencv", "--focal-length", 36)
                .succeeded());

        assertThat(opened(python, "opencv", String.join(",", files))).hasSize(3).allSatisfy(seen -> {
            assertThat(seen.get("width").asInt()).isEqualTo(900);
            assertThat(seen.get("focal").asDouble()).isCloseTo(36 * 900 / 24.0, within(1e-6));
            for (int i = 0; i < POINTS.length; i++) {
                int x = POINTS[i][0];
                int y = POINTS[i][1];
                assertAt(seen.get("sources").get(i), 0, BARREL.distortedX(x, y), BARREL.distortedY(x, y), 0.001);
            }
        });
    }

    @Test
    void tifffileFindsEachPsfAtItsPlace() throws IOException {
        String python = Python.thatRuns("import tifffile");
        Path file = folder.resolve("psfs.tif");
        export(file, "--format", "psf").succeeded();

        JsonNode seen = opened(python, "psf", file.toString());

        PsfField psfs = ProfileFiles.read(profile).entries().get(0).psfs();
        int radius = psfs.radius();
        assertThat(seen.get("shape"))
                .extracting(JsonNode::asInt)
                .containsExactly(3, 4, 3, 2 * radius + 1, 2 * radius + 1);
        assertThat(seen.at("/places/x/3").asDouble()).isEqualTo(899);
        assertThat(seen.at("/places/y/1").asDouble()).isEqualTo(299.5);
        assertThat(seen.get("topRightBlue").get(radius + 1).get(radius - 1).floatValue())
                .isEqualTo(psfs.node(3, 0, 2).at(-1, 1))
                .isGreaterThan(0.1f);
    }

    @Test
    void saysWhatItAssumesLosesOrLacks() {
        assertThat(export(folder.resolve("a.json"), "--format", "opencv")
                        .succeeded()
                        .err())
                .contains("--focal-length");
        profile = saved("wavy.yaml", entry().withDistortion(new Distortion(450, 300, 540, -0.3, 0.3, -0.15)));
        assertThat(export(folder.resolve("a.xml"), "--format", "lensfun")
                        .succeeded()
                        .err())
                .contains("misses the distortion", "no vignetting");
        profile = saved("bare.yaml", entry());
        export(folder.resolve("b.json"), "--format", "opencv").failed("bare.yaml", "no distortion");
        assertThat(folder.resolve("b.json")).doesNotExist();
    }

    @Test
    void aNameNeverGetsAnotherFormatInSilence() {
        export(folder.resolve("gold.json")).wrongUsage("gold.json", "--format opencv");
        export(folder.resolve("gold.json"), "--format", "psf").wrongUsage(".tif");
        assertThat(folder.resolve("gold.json")).doesNotExist();
        assertThat(export(folder.resolve("gold.json"), "--format", "yaml")
                        .succeeded()
                        .err())
                .contains("is YAML");
        export(profile, "--format", "opencv", "--force").failed("the profile itself");
    }

    private static ProfileEntry entry() {
        PsfField psfs = PsfFields.sampled(SENSOR.bounds(), 4, 3, 3, (x, y, channel) -> {
            Plane bell = new Plane(13, 13);
            for (int row = 0; row < bell.height(); row++) {
                for (int column = 0; column < bell.width(); column++) {
                    double away = Math.hypot(
                            column - 6 - LARGER[channel] * (x - AXIS_X), row - 6 - LARGER[channel] * (y - AXIS_Y));
                    bell.set(column, row, (float) Math.exp(-away * away / 2));
                }
            }
            return Kernel.normalised(bell);
        });
        return ProfileEntry.of(new Aperture(4), ProfileEntry.Source.PATTERN, psfs, FitQuality.EXACT);
    }

    private Path saved(String name, ProfileEntry entry) {
        ProfileFiles.write(LensProfile.of("a & b", SENSOR, entry), folder.resolve(name));
        return folder.resolve(name);
    }

    private Run export(Path file, Object... options) {
        return singlet(Stream.concat(Stream.of("profile", "export", profile, "--out", file), Stream.of(options))
                .toArray());
    }

    private static JsonNode opened(String python, String kind, String file) throws IOException {
        List<Object> words = new ArrayList<>(List.of(
                python,
                "src/test/resources/dev/singlet/cli/profile/read_export.py",
                kind,
                file,
                SENSOR.width(),
                SENSOR.height()));
        Arrays.stream(POINTS).flatMapToInt(Arrays::stream).forEach(words::add);
        return Programs.run(Programs.command(words.toArray()))
                .succeeded()
                .json()
                .get(0);
    }

    private static void assertAt(JsonNode numbers, int first, double x, double y, double pixels) {
        assertThat(Math.hypot(
                        numbers.get(first).asDouble() - x,
                        numbers.get(first + 1).asDouble() - y))
                .as("%s against %s, %s", numbers, x, y)
                .isLessThan(pixels);
    }
}
