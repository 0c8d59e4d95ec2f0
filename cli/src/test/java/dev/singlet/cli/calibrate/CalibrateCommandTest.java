package dev.singlet.cli.calibrate;

import static dev.singlet.cli.Run.singlet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.singlet.cli.Run;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.picture.Kernel;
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
import dev.singlet.profiles.ProfileTransfer;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.optics.SimulatedCamera;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateCommandTest {
    private static final int WIDTH = 400;
    private static final int HEIGHT = 320;
    private static final Picture SHARP = photograph(0);
    private static final Picture SOFT = photograph(0.5);

    @TempDir
    Path folder;

    private Path shots;
    private Path profile;

    /** Through a lens in focus, which puts this share of the light into a halo round its core. */
    private static Picture photograph(double halo) {
        Plane point = new Plane(17, 17);
        point.set(8, 8, 1);
        Plane psf = Planes.combine(OpenCv.gaussian(point, 0.5), OpenCv.gaussian(point, 2), (core, wide) ->
                (float) (core + halo * (wide - core)));
        PsfField lens = PsfField.uniform(WIDTH, HEIGHT, List.of(Kernel.normalised(psf)));
        return new SimulatedCamera(lens).photographSheet(TargetSheet.render(new TargetLayout(5, 4, 6, 3, 1)), 1);
    }

    private static Path write(Picture picture, Path file) {
        PhotoFiles.write(Photo.of(picture), file, OutputFormat.TIFF, "");
        return file;
    }

    private static Picture blank(int width, float light) {
        Plane plane = new Plane(width, HEIGHT);
        Arrays.fill(plane.samples(), light);
        return Picture.of(plane);
    }

    @BeforeEach
    void shoot() throws IOException {
        shots = Files.createDirectory(folder.resolve("my shots"));
        profile = folder.resolve("lens.yaml");
        write(SOFT, shots.resolve("IMG_0001.TIF"));
        write(SHARP, shots.resolve("IMG_0002.TIF"));
        Files.writeString(shots.resolve("._IMG_0001.TIF"), "not a picture");
    }

    @Test
    void writesAProfileAReportAndAVerdict() {
        Path flat = write(blank(WIDTH, 0.4f), shots.resolve("IMG_0003.TIF"));
        Path report = folder.resolve("lens.html");

        Run run = singlet(
                        "calibrate",
                        "--lens",
                        "loupe",
                        "F4,5",
                        shots,
                        "--out",
                        profile,
                        "--sensor-width",
                        22.2,
                        "--flat",
                        flat,
                        "--report",
                        report)
                .succeeded();

        assertThat(run.out())
                .contains("loupe at f/4.5", "20 of 20", "at the centre", "Held-out residual")
                .containsPattern("Wide open .*IMG_0001")
                .containsPattern("Stopped down .*IMG_0002")
                .containsPattern("Follows the focus +no\\s+Verdict +fair");
        assertThat(run.err()).doesNotContain("warning");
        LensProfile written = ProfileFiles.read(profile);
        assertThat(written.sensor().widthMm()).hasValue(22.2);
        assertThat(written.entries().get(0).vignetting()).isPresent();
        assertThat(written.entries().get(0).distortion()).isPresent();
        assertThat(report).content().contains("loupe");
    }

    @Test
    void addsAnotherApertureAndReplacesOneOnlyByForce() throws IOException {
        Path soft = shots.resolve("IMG_0001.TIF");
        Path sharp = shots.resolve("IMG_0002.TIF");
        JsonNode first = singlet("calibrate", "--lens", "loupe", "4", soft, "-o", profile, "--json")
                .succeeded()
                .json()
                .get(0);
        singlet("calibrate", "--lens", "loupe", "f/8", soft, "-o", profile).succeeded();
        String before = Files.readString(profile);

        singlet("calibrate", "--lens", "loupe", "f8", sharp, "-o", profile).failed("lens.yaml", "--force");
        assertThat(profile).hasContent(before);
        Run forced = singlet("calibrate", "--lens", "loupe", "f8", sharp, "-o", profile, "--force", "--quiet")
                .succeeded();

        assertThat(forced.out()).isEmpty();
        assertThat(first.get("verdict").asText()).isEqualTo("fair");
        assertThat(first.get("centreBlurPixels").asDouble()).isBetween(4.8, 6.2);
        assertThat(first.get("notes").toString()).contains("--sensor-width");
        LensProfile written = ProfileFiles.read(profile);
        assertThat(written.apertures()).containsExactly(new Aperture(4), new Aperture(8));
        assertThat(written.entries().get(1).psfs().at(200, 160, 0).at(0, 0)).isGreaterThan(0.4f);
    }

    @Test
    void unusableShotsEachGetTheirOwnMessageAndNoProfile() {
        Path wall = write(blank(WIDTH, 0.4f), folder.resolve("wall.tif"));
        Path blown = write(blank(WIDTH, 1), folder.resolve("blown.tif"));
        Path narrow = write(blank(300, 0.4f), folder.resolve("narrow.tif"));

        singlet("calibrate", "--lens", "x", "f4", wall, "-o", profile).failed("wall.tif", "no target");
        singlet("calibrate", "--lens", "x", "f4", blown, "-o", profile).failed("blown.tif", "overexposed");
        singlet("calibrate", "--lens", "x", "f4", shots, narrow, "-o", profile).failed("narrow.tif", "differ in size");
        singlet("calibrate", "--lens", "x", "f4", folder.resolve("gone"), "-o", profile)
                .failed("gone", "no such");

        assertThat(profile).doesNotExist();
    }

    @Test
    void wrongUsageIsToldBeforeAnyWork() {
        singlet("calibrate", "f4", shots).wrongUsage("--lens");
        singlet("calibrate", "--lens", "x", "wide", shots).wrongUsage("not an aperture");
        singlet("calibrate", "--lens", "../x", "f4", shots).wrongUsage("lens name");
        singlet("calibrate", "--lens", "x", "f4", shots, "-o", profile, "--report", profile)
                .wrongUsage("same file");
        singlet(
                        "calibrate",
                        "--lens",
                        "x",
                        "f4",
                        shots,
                        "-o",
                        profile,
                        "--force",
                        "--report",
                        shots.resolve("IMG_0001.TIF"))
                .wrongUsage("name of a photo");
    }

    @Test
    void aPlaceThatCannotBeWrittenIsToldBeforeTheShotsAreRead() throws IOException {
        Path unread = Files.writeString(folder.resolve("damaged.tif"), "not a picture");
        Path blocked = unread.resolve("deeper");

        singlet("calibrate", "--lens", "x", "f4", unread, "-o", blocked.resolve("x.yaml"))
                .failed("x.yaml", "another folder");
        singlet(
                        "calibrate",
                        "--lens",
                        "x",
                        "f4",
                        unread,
                        "-o",
                        folder.resolve("new/x.yaml"),
                        "--report",
                        blocked.resolve("x.html"))
                .failed("x.html", "another folder");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("my shots", "damaged.tif");
    }

    @Test
    void theLensIsRecordedAndAPhotoThroughAnotherIsWarnedOf() {
        Path shot = through("Loupe 130", 130, folder.resolve("shot.tif"));
        singlet("calibrate", "--lens", "x", "f4", shot, "-o", profile, "--distance", "1,5", "--focal-length", "128mm")
                .succeeded();
        LensSetting setting = ProfileFiles.read(profile).entries().get(0).setting();
        Path other = through("Nifty 50", 50, folder.resolve("other.tif"));

        assertThat(setting)
                .isEqualTo(new LensSetting(Optional.of("Loupe 130"), OptionalDouble.of(128), OptionalDouble.of(1.5)));
        assertThat(singlet(
                                "correct",
                                "--profile",
                                profile,
                                other,
                                "--crop",
                                "0,0,32,32",
                                "--out",
                                folder.resolve("out"))
                        .succeeded()
                        .err())
                .contains("warning", "'Nifty 50' at 50 mm", "'Loupe 130' at 128 mm");
        assertThat(ProfileTransfer.fit(ProfileFiles.read(profile), PhotoFiles.read(other))
                        .notes())
                .anyMatch(note -> note.contains("Nifty 50"));
        assertThat(ProfileTransfer.fit(ProfileFiles.read(profile), PhotoFiles.read(shot))
                        .notes())
                .isEmpty();
    }

    @Test
    void aSecondCalibrationOfAnApertureNeedsAnotherDistance() throws IOException {
        PsfField psfs = PsfField.uniform(WIDTH, HEIGHT, List.of(Kernel.normalised(new Plane(1, 1, new float[] {1}))));
        ProfileEntry entry = ProfileEntry.of(new Aperture(4), ProfileEntry.Source.PATTERN, psfs, FitQuality.EXACT)
                .withSetting(LensSetting.UNKNOWN.withFocalLengthMm(50).withDistanceMetres(OptionalDouble.of(0.7)));
        ProfileFiles.write(LensProfile.of("x", Sensor.of(WIDTH, HEIGHT, 1), entry), profile);
        String before = Files.readString(profile);
        Object[] again = {
            "calibrate", "--lens", "x", "f4", shots, "-o", profile, "--focal-length", 50, "--distance", 0.72
        };

        singlet(again).failed("lens.yaml", "another distance", "--force");
        assertThat(profile).hasContent(before);
        again[again.length - 1] = 5;
        assertThat(singlet(again).succeeded().err()).contains("already calibrated at another distance");
        assertThat(ProfileFiles.read(profile)
                        .entries()
                        .get(0)
                        .model()
                        .orElseThrow()
                        .secondDistance())
                .isPresent();
    }

    @Test
    void aBareMosaicIsNamedAndItsLayoutRemembered() throws IOException {
        double[] gains = {0.5, 1, 0.7};
        Path bare = counts(
                "bare.pgm",
                (x, y) -> 64
                        + 4000
                                * gains[Mosaic.RGGB.channelAt((int) x, (int) y)]
                                * SOFT.plane(0).at((int) x, (int) y));

        singlet("calibrate", "--lens", "x", "f4", bare, "-o", profile, "--encoding", "linear")
                .failed("bare.pgm", "Bayer", "--bayer");
        JsonNode summary = singlet(
                        "calibrate",
                        "--lens",
                        "x",
                        "f4",
                        bare,
                        "-o",
                        profile,
                        "--bayer",
                        "rggb",
                        "--black",
                        64,
                        "--white",
                        4095,
                        "--json")
                .succeeded()
                .json()
                .get(0);

        assertThat(summary.get("centreBlurPixels").asDouble()).isBetween(4.8, 6.2);
        assertThat(ProfileFiles.read(profile).layout())
                .isEqualTo(new SampleLayout(true, Optional.of(Mosaic.RGGB), OptionalInt.of(64), OptionalInt.of(4095)));
    }

    @Test
    void twelveBitsThatClipInsideSixteenAreOverexposed() throws IOException {
        Path blown = counts(
                "blown.pgm", (x, y) -> Math.min(4095, 9000 * SOFT.plane(0).at((int) x, (int) y)));

        singlet("calibrate", "--lens", "x", "f4", blown, "-o", profile, "--encoding", "linear")
                .failed("blown.pgm", "overexposed");
    }

    @Test
    void shotsThatCannotFitInTheHeapAreRefusedFromTheirHeader() throws IOException {
        Path huge = Files.writeString(folder.resolve("huge.pgm"), "P5\n15000 15000\n255\n");
        try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
            sparse.setLength(sparse.length() + 15_000L * 15_000);
        }

        singlet("calibrate", "--lens", "x", "f4", huge, "-o", profile).failed("huge.pgm", "needs about", "-Xmx");
    }

    /** A frame of 16 bits, as a camera's SDK saves it. */
    private Path counts(String name, DoubleBinaryOperator count) throws IOException {
        byte[] header = ("P5\n" + WIDTH + " " + HEIGHT + "\n65535\n").getBytes(StandardCharsets.US_ASCII);
        ByteBuffer frame =
                ByteBuffer.allocate(header.length + 2 * WIDTH * HEIGHT).put(header);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                frame.putShort((short) Math.round(count.applyAsDouble(x, y)));
            }
        }
        return Files.write(folder.resolve(name), frame.array());
    }

    private static Path through(String lens, double focalLengthMm, Path file) {
        Exif exif = Exif.NONE
                .withShot(Tag.LENS_MODEL, Field.ofText(lens))
                .withShot(Tag.FOCAL_LENGTH, Field.ofRationals(focalLengthMm));
        PhotoFiles.write(Photo.of(SOFT).withMetadata(Metadata.NONE.with(exif)), file, OutputFormat.TIFF, "");
        return file;
    }
}
