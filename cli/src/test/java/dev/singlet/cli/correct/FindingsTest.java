package dev.singlet.cli.correct;

import static dev.singlet.cli.Run.singlet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.singlet.cli.Run;
import dev.singlet.cli.demo.Harbour;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.FocusingCamera;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.optics.SimulatedSensor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the real commands tell of a traced lens, and of a photo through it with no aperture and a missed focus. */
class FindingsTest {
    private static final Sensor SENSOR = Sensor.of(480, 320, 3).withWidthMm(7.2);
    private static final LensSimulator LENS = new LensSimulator(Prescription.shipped("plano-convex-130"), SENSOR, 3000);

    private Path folder;
    private Path profile;

    @BeforeEach
    void writeProfile(@TempDir Path folder) {
        this.folder = folder;
        profile = folder.resolve("lens.yaml");
        Aperture open = new Aperture(4.5);
        ProfileEntry entry = ProfileEntry.of(
                        open,
                        ProfileEntry.Source.PATTERN,
                        LENS.psfs(open, 0, 4, Progress.NONE),
                        new FitQuality(0.02, 0.01))
                .withSetting(new LensSetting(Optional.of("Loupe <b>"), OptionalDouble.of(130), OptionalDouble.of(3)));
        ProfileFiles.write(LensProfile.of("lens", SENSOR, entry), profile);
    }

    @Test
    void theLineTheJsonAndTheRecordGiveTheApertureAndTheFocus() throws IOException {
        Picture quay = Harbour.scene(900, 600).get(0).light();
        Picture light = new FocusingCamera(LENS, new Aperture(4.5), 4)
                .light(List.of(Cutout.backdrop(quay, FrameMap.constant(0, SENSOR.width(), SENSOR.height()))), -0.45);
        Photo shot = Photo.of(SimulatedSensor.BASE_ISO.expose(light, 1));
        Path photo =
                FormulaCamera.write(shot.withMetadata(shot.metadata().withSensorWidthMm(7.2)), folder.resolve("a.tif"));

        Run plain = singlet("correct", "--profile", profile, photo, "--out", folder.resolve("plain"))
                .succeeded();
        Run json = singlet("correct", "--profile", profile, photo, "--out", folder.resolve("json"), "--json")
                .succeeded();

        JsonNode details = json.json().get(0).get("details");
        assertThat(Aperture.parse(details.get("aperture").asText()).fNumber()).isCloseTo(4.5, within(0.75));
        assertThat(details.get("aperture-from").asText()).isEqualTo("photo");
        assertThat(details.get("defocus-mm").asDouble()).isCloseTo(-0.45, within(0.15));
        assertThat(details.get("held-back").asDouble(1)).isLessThan(0.05);
        assertThat(plain.out())
                .contains(
                        details.get("aperture").asText() + " by its blur",
                        "subject " + details.get("defocus-mm").asText().substring(1) + " mm in front of the focus",
                        "% held back");
        assertThat(plain.err()).doesNotContain("warning");
        String record = PhotoFiles.recordOf(folder.resolve("plain/a.tif")).orElseThrow();
        assertThat(new ObjectMapper().readTree(record).get("details")).isEqualTo(details);
    }

    @Test
    void theReportNamesTheLensAndItsAberrationsAndShowsItThroughFocus() {
        Path page = folder.resolve("lens.html");

        singlet("profile", "report", profile, "--out", page).succeeded();

        assertThat(page)
                .content()
                .contains("<dd>Loupe &lt;b&gt;</dd>", "<dd>130 mm</dd>", "<dd>3 m</dd>", "<h3>Through focus</h3>")
                .containsPattern("blue focuses (1\\.9|2|2\\.[123]) mm in front of red")
                .containsPattern("<span>-[\\d.]+ mm</span><span>in focus</span><span>\\+[\\d.]+ mm</span>");
    }
}
