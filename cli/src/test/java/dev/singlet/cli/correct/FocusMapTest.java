package dev.singlet.cli.correct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.singlet.cli.Run;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.pipeline.display.FocusMap;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.FocusingCamera;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.optics.SimulatedSensor;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The picture of {@code --save-focus}. */
class FocusMapTest {
    private static final int WIDTH = 640;
    private static final int HEIGHT = 256;
    private static final int MARGIN = 40;
    private static final Aperture OPEN = new Aperture(4.5);

    @Test
    void aPortraitWithDepthShowsWhatIsNearerAndFartherWhereItIsSeen(@TempDir Path folder) {
        Sensor sensor = Sensor.of(WIDTH, HEIGHT, 3).withWidthMm(WIDTH * 0.015);
        FocusingCamera camera =
                new FocusingCamera(new LensSimulator(Prescription.shipped("plano-convex-130"), sensor, 3000), OPEN, 3);
        ProfileEntry entry =
                ProfileEntry.of(OPEN, ProfileEntry.Source.PATTERN, camera.psfs(0), new FitQuality(0.02, 0.01));
        ProfileFiles.write(LensProfile.of("traced", sensor, entry), folder.resolve("lens.yaml"));
        Picture cards = new FormulaCamera(WIDTH + 2 * MARGIN, HEIGHT + 2 * MARGIN, 3, 1, 1).scene();
        List<Cutout> scene = List.of(
                Cutout.backdrop(cards, FrameMap.constant(1.5f, WIDTH, HEIGHT)),
                from(WIDTH / 4, Development.upright(cards, 2), 0),
                from(3 * WIDTH / 4, Development.upright(cards, 4), -1.5f));
        Photo photo = Photo.of(SimulatedSensor.BASE_ISO.expose(camera.light(scene, 0), 1));
        // Turned so that the sensor's left is at the top.
        FormulaCamera.write(photo.withMetadata(photo.metadata().withOrientation(6)), folder.resolve("a.tif"));

        JsonNode result = Run.singlet(
                        "correct",
                        "-p",
                        folder.resolve("lens.yaml"),
                        "--aperture",
                        OPEN,
                        "--quality",
                        "fast",
                        "--save-focus",
                        "--json",
                        "-o",
                        folder.resolve("out"),
                        folder.resolve("a.tif"))
                .succeeded()
                .json()
                .get(0);

        assertThat(result.at("/details/focus").asText()).isEqualTo("deep");
        Picture map =
                PhotoFiles.read(Path.of(result.at("/companions/0").asText())).picture();
        assertThat(Stream.of(100, 600, 1100).map(y -> keyOf(map, new Region(map.width() / 2 - 100, y - 40, 200, 80))))
                .containsExactly(FocusMap.Key.FAR, FocusMap.Key.SUBJECT, FocusMap.Key.NEAR);
        assertThat(keyOf(map, new Region(20, FocusMap.LONG_SIDE + 20, 10, 10)))
                .as("the legend's first")
                .isEqualTo(FocusMap.Key.NEAR);
    }

    @Test
    void stripesCoverAsMuchAsIsHeldBackAndTurnWithThePhoto() {
        Plane black = new Plane(240, 600);
        FrameMap heldBack = new FrameMap(new Plane(6, 1, new float[] {1, 1, 0.5f, 0.5f, 0, 0}), 600, 240);

        Plane red =
                FocusMap.striped(Picture.of(black, black, black), heldBack, 6).plane(0);

        double all = red.crop(new Region(0, 0, 240, 100)).sum();
        assertThat(all).isPositive();
        assertThat(red.crop(new Region(0, 250, 240, 100)).sum() / all).isCloseTo(0.5, within(0.01));
        assertThat(red.crop(new Region(0, 500, 240, 100)).sum()).isZero();
    }

    /** A piece that hides all to the right of a column. */
    private static Cutout from(int column, Picture light, float defocusMm) {
        Plane cover = new Plane(light.width(), light.height());
        for (int y = 0; y < cover.height(); y++) {
            Arrays.fill(cover.samples(), y * cover.width() + MARGIN + column, (y + 1) * cover.width(), 1);
        }
        return new Cutout(light, Optional.of(cover), FrameMap.constant(defocusMm, WIDTH, HEIGHT));
    }

    /** The key whose colour is nearest to a region's, whatever its brightness. */
    private static FocusMap.Key keyOf(Picture map, Region region) {
        Picture part = map.crop(region);
        return Collections.max(List.of(FocusMap.Key.values()), Comparator.comparingDouble(key -> {
            double product = 0;
            double square = 0;
            for (int c = 0; c < 3; c++) {
                product += key.light(c) * part.plane(c).sum();
                square += key.light(c) * key.light(c);
            }
            return product / Math.sqrt(square);
        }));
    }
}
