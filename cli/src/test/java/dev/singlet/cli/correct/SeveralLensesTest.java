package dev.singlet.cli.correct;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.singlet.cli.Run;
import dev.singlet.cli.demo.Harbour;
import dev.singlet.correction.estimate.Cells;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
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
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** A folder of photos from two traced lenses, with both their profiles. */
class SeveralLensesTest {
    private static final Sensor SENSOR = Sensor.of(384, 256, 3).withWidthMm(5.8);
    private static final Aperture OPEN = new Aperture(4.5);
    private static final List<String> LENSES = List.of("plano-convex-130", "achromat-100");

    @TempDir
    static Path folder;

    @BeforeAll
    static void shoot() {
        Picture quay = Harbour.scene(900, 600).get(0).light();
        for (String lens : LENSES) {
            FocusingCamera camera =
                    new FocusingCamera(new LensSimulator(Prescription.shipped(lens), SENSOR, 3000), OPEN, 3);
            ProfileEntry entry = ProfileEntry.of(
                            OPEN, ProfileEntry.Source.PATTERN, camera.psfs(0), new FitQuality(0.02, 0.01))
                    .withSetting(new LensSetting(
                            Optional.of(lens + " as the camera calls it"),
                            OptionalDouble.empty(),
                            OptionalDouble.empty()));
            ProfileFiles.write(LensProfile.of(lens, SENSOR, entry), folder.resolve(lens + ".yaml"));
            Photo shot = Photo.of(SimulatedSensor.BASE_ISO.expose(
                    camera.light(
                            List.of(Cutout.backdrop(quay, FrameMap.constant(0, SENSOR.width(), SENSOR.height()))), 0),
                    1));
            FormulaCamera.write(shot, folder.resolve(lens + ".tif"));
            FormulaCamera.write(
                    shot.withMetadata(shot.metadata()
                            .with(Exif.NONE.withShot(Tag.LENS_MODEL, Field.ofText(lens + " as the camera calls it")))),
                    folder.resolve(lens + "-named.tif"));
        }
    }

    private static Run correct(String photo, Object... more) {
        return Run.singlet(Stream.concat(
                        Stream.of(
                                "correct",
                                "-p",
                                folder.resolve(LENSES.get(0) + ".yaml"),
                                "-p",
                                folder.resolve(LENSES.get(1) + ".yaml"),
                                "--aperture",
                                OPEN,
                                "--quality",
                                "fast",
                                "-o",
                                folder.resolve("out"),
                                "--force",
                                folder.resolve(photo)),
                        Stream.of(more))
                .toArray());
    }

    @ParameterizedTest
    @FieldSource("LENSES")
    void theBlurTellsTheLensAndTheResultSaysWhich(String lens) {
        JsonNode told = correct(lens + ".tif", "--json").succeeded().json().get(0);

        assertThat(told.at("/details/lens").asText()).isEqualTo(lens);
        assertThat(PhotoFiles.read(Path.of(told.get("output").asText()))
                        .metadata()
                        .lens())
                .contains(lens);
    }

    @Test
    void aGreyPictureStoredAsColourAndACoarseJpegAreStillThisLenss() {
        String lens = LENSES.get(0);
        Photo colour = PhotoFiles.read(folder.resolve(lens + ".tif"));
        Plane grey = Cells.sum(colour.picture().planes(), c -> new double[] {0.2126, 0.7152, 0.0722}[c]);
        FormulaCamera.write(colour.with(Picture.of(grey, grey, grey)), folder.resolve("grey.tif"));
        PhotoFiles.write(colour, folder.resolve("coarse.jpg"), OutputFormat.JPEG, "");

        for (String photo : List.of("grey.tif", "coarse.jpg")) {
            JsonNode told = Run.singlet(
                            "correct",
                            "-p",
                            folder.resolve(lens + ".yaml"),
                            "--aperture",
                            OPEN,
                            "-o",
                            folder.resolve("out"),
                            "--json",
                            folder.resolve(photo))
                    .succeeded()
                    .json()
                    .get(0);

            assertThat(told.at("/details/held-back").asDouble(1)).as(photo).isLessThan(0.25);
            assertThat(PhotoFiles.read(Path.of(told.get("output").asText()))
                            .picture()
                            .channels())
                    .isEqualTo(3);
        }
    }

    @ParameterizedTest
    @FieldSource("LENSES")
    void aFixedRigGoesByExifAloneAndNeverGuesses(String lens) {
        assertThat(correct(lens + "-named.tif", "--focus", "profile")
                        .succeeded()
                        .out())
                .contains(lens + ", f/4.5");
        correct(lens + ".tif", "--focus", "profile").failed(lens + ".tif", "give one profile");
    }
}
