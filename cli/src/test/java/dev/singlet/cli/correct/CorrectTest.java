package dev.singlet.cli.correct;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.Run.singlet;
import static dev.singlet.cli.correct.FormulaCamera.distance;
import static dev.singlet.cli.correct.FormulaCamera.gain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.cli.Programs;
import dev.singlet.cli.Run;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.pipeline.display.Upright;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.Vignetting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real command, from files to files. */
class CorrectTest {
    private static final FormulaCamera BENCH = FormulaCamera.USUAL;
    private static final Picture TRUTH = BENCH.scene();
    private static final Picture SHOT = BENCH.shot();

    private Path folder;
    private Path profile;
    private Path photo;
    private Path out;

    @BeforeEach
    void takePhoto(@TempDir Path folder) {
        this.folder = folder;
        profile = BENCH.writeProfile(folder.resolve("tilted.yaml"));
        photo = FormulaCamera.write(Photo.of(SHOT), folder.resolve("a.tif"));
        out = folder.resolve("out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cross-channel", "hyper-laplacian", "mptv", "stochastic"})
    void eachMethodSharpensAndTheThreadsDoNotChangeItsResult(String method) throws IOException {
        assertThat(gain(TRUTH, SHOT, corrected("--method", method, "--threads", 1)))
                .isGreaterThan(method.equals("cross-channel") ? 8 : 2);
        byte[] alone = Files.readAllBytes(out.resolve("a.tif"));

        correct("--method", method, "--threads", 3, "--force").succeeded();

        assertThat(out.resolve("a.tif")).hasBinaryContent(alone);
    }

    @Test
    void strengthAndQualityReachTheSolver() {
        double usual = gain(TRUTH, SHOT, corrected());

        assertThat(gain(TRUTH, SHOT, corrected("--strength", "0,1"))).isLessThan(usual - 1);
        assertThat(gain(TRUTH, SHOT, corrected("--quality", "fast"))).isBetween(2.5, usual - 0.01);
    }

    @Test
    void correctsABayerRawFileAndCanKeepItRaw() {
        Programs.require("dcraw_emu");
        photo = FormulaCamera.write(Photo.ofBayer(SHOT, Mosaic.RGGB), folder.resolve("a.dng"));
        Picture truth = Development.toSrgb(PhotoFiles.read(photo).with(TRUTH));
        Picture before = Development.toSrgb(PhotoFiles.read(photo));

        Picture developed = corrected();
        correct("--format", "dng").succeeded();

        assertThat(gain(truth, before, developed)).isGreaterThan(5);
        assertThat(distance(Development.toSrgb(PhotoFiles.read(out.resolve("a.dng"))), developed))
                .isLessThan(0.002);
    }

    @Test
    void aPortraitIsSolvedAsTheSensorSawItAndShownUpright() {
        Picture landscape = corrected();
        turn(6);

        assertThat(distance(corrected(), landscape)).isZero();
        assertThat(PhotoFiles.read(out.resolve("a.tif")).metadata().orientation())
                .isEqualTo(6);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 6})
    void aCropIsThatPartOfTheUprightResult(int orientation) {
        turn(orientation);
        Region crop = new Region(45, 7, 30, 21);
        Picture whole = Development.upright(corrected(), orientation).crop(crop);

        Picture part = Development.upright(corrected("--crop", "45,7,30,21", "--force"), orientation);

        assertThat(distance(part, whole)).isLessThan(0.01);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void anUprightRegionIsFoundUnderEveryOrientation(int orientation) {
        Region region = new Region(3, 5, 20, 11);

        Picture stored = SHOT.crop(Upright.toStored(region, SHOT.bounds(), orientation));

        assertThat(distance(
                        Development.upright(stored, orientation),
                        Development.upright(SHOT, orientation).crop(region)))
                .isZero();
    }

    @Test
    void theComparisonShowsTheSamePlaceBeforeAndAfter() {
        Picture result = corrected("--compare");

        Picture sheet = PhotoFiles.read(out.resolve("a-compare.png")).picture();
        Region topRight = new Region(80, 0, 40, 40);
        assertThat(distance(sheet.crop(new Region(364, 26, 40, 40)), SHOT.crop(topRight)))
                .isLessThan(1e-4);
        assertThat(distance(sheet.crop(new Region(364, 92, 40, 40)), result.crop(topRight)))
                .isLessThan(1e-4);
    }

    @Test
    void distortionAndVignettingAreRemovedOnlyWhenAsked() {
        Picture plain = corrected();
        correct("--vignetting").failed("tilted.yaml", "--flat");
        correct("--distortion").failed("tilted.yaml", "no distortion");
        ProfileEntry entry = BENCH.entry()
                .withDistortion(new Distortion(60, 40, 50, -0.04, 0, 0))
                .withVignetting(new Vignetting(60, 40, 50, List.of(new Vignetting.Falloff(-0.2, 0, 0))));
        ProfileFiles.write(BENCH.profile(entry), profile);

        assertThat(distance(corrected(), plain)).isZero();
        // At 50 pixels from the centre, r is 1.
        Plane green = plain.plane(1);
        assertThat(corrected("--vignetting").plane(1).at(110, 40)).isCloseTo(green.at(110, 40) / 0.8f, within(1e-3f));
        assertThat(corrected("--distortion").plane(1).at(110, 40)).isCloseTo(green.at(108, 40), within(1e-3f));
    }

    @Test
    void findsAProfileInTheLibraryByName() {
        Map<String, String> environment =
                Map.of("SINGLET_PROFILES", folder.toString(), "XDG_DATA_HOME", out.toString());

        Run.singletWith(environment, "correct", "--profile", "tilted", photo, "--out", out, "--quality", "fast")
                .succeeded();
        Run.singletWith(environment, "correct", "--profile", "tilt", photo, "--out", out)
                .failed("tilted");
    }

    @Test
    void recordsTheProfileAndRedoesThePhotoWhenItChanges() {
        correct("--quality", "fast").succeeded();
        assertThat(PhotoFiles.recordOf(out.resolve("a.tif")).orElseThrow())
                .contains("\"profile\":\"tilted\"", "\"quality\":\"fast\"", "\"aperture\":\"f");
        assertThat(correct("--quality", "fast").out()).contains("skipped");

        BENCH.at(5.6).writeProfile(profile);

        assertThat(correct("--quality", "fast").succeeded().out()).doesNotContain("skipped");
    }

    @Test
    void refusesWhatDoesNotFitAndWritesNothing() {
        correct("--crop", "100,0,21,10").failed("a.tif", "within 120x80");
        correct("--strength", 50).wrongUsage("0.1");
        FormulaCamera.write(Photo.of(SHOT.crop(new Region(0, 0, 77, 70))), photo);
        correct().failed("a.tif", "--sensor-width");

        assertThat(filesIn(out)).isEmpty();
    }

    private void turn(int orientation) {
        FormulaCamera.write(Photo.of(SHOT).withMetadata(Metadata.NONE.withOrientation(orientation)), photo);
    }

    private Picture corrected(Object... options) {
        correct(options).succeeded();
        return PhotoFiles.read(out.resolve("a.tif")).picture();
    }

    private Run correct(Object... options) {
        List<Object> words = new ArrayList<>(List.of("correct", "--profile", profile, photo, "--out", out));
        words.addAll(List.of(options));
        return singlet(words.toArray());
    }
}
