package dev.singlet.correction;

import static dev.singlet.correction.TracedLens.OPEN;
import static dev.singlet.correction.TracedLens.SINGLET;
import static dev.singlet.correction.TracedLens.defocusMm;
import static dev.singlet.correction.TracedLens.flat;
import static dev.singlet.correction.TracedLens.restored;
import static dev.singlet.correction.TracedLens.shot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.singlet.correction.estimate.SceneDepth;
import dev.singlet.correction.render.Restored;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.crosschannel.Shoot;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.FittedProfile;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.Score;
import dev.singlet.profiles.psf.LensBlur;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Flat scenes through a lens that is not set as it was calibrated. */
class MissedFocusTest {
    private static final List<Cutout> LEAVES = flat(TracedLens.leaves(3));
    private static final Picture TRUTH = SINGLET.camera().truth(LEAVES);

    /** Under half the error of focus at which a singlet's profile begins to ring. */
    private static final double NEAR_ENOUGH_MM = 0.16;

    @ParameterizedTest
    @ValueSource(doubles = {-0.67, 0, 0.74})
    void findsTheFocusAndItsSide(double missedMm) {
        SceneModel survey = SINGLET.corrector().survey(shot(SINGLET.camera(), LEAVES, missedMm), Progress.NONE);
        Restored restored = restored(SINGLET.corrector(), survey);

        assertSharpened(TRUTH, survey.photo(), restored.photo(), 5);
        assertThat(defocusMm(survey)).isCloseTo(missedMm, within(NEAR_ENOUGH_MM));
        assertThat(restored.heldBack().mean()).isLessThan(0.02);
        assertThat(restored.notes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.43})
    void aLoneEdgeGetsNoRingAndNoMoreFringe(double missedMm) {
        Picture scene = TracedLens.withDisc(TracedLens.leaves(3), 220, 160, 70, 0.1);
        Photo photo = shot(SINGLET.camera(), flat(TracedLens.withDisc(scene, 220, 160, 14, 0.5)), missedMm);

        Picture result = SINGLET.corrector().correct(photo, Progress.NONE).picture();

        Circles circles = new Circles(220, 160, 50);
        assertThat(circles.ripple(result, 15)).isLessThan(0.025);
        assertThat(circles.colour(result, 0)).isLessThan(circles.colour(photo.picture(), 0));
    }

    @ParameterizedTest
    @ValueSource(doubles = {900, 100_000})
    void followsTheLensToAnotherDistance(double distanceMm) {
        Photo photo = shot(SINGLET.camera(OPEN, distanceMm), LEAVES, 0);
        assertSharpened(TRUTH, photo, SINGLET.corrector().correct(photo, Progress.NONE), 6);
    }

    @ParameterizedTest
    @ValueSource(doubles = {4.5, 9})
    void findsAnApertureThatNobodyStates(double fNumber) {
        Corrector corrector = Corrector.of(SINGLET.fitted(Optional.empty()).blur(), CorrectionSettings.DEFAULT);

        SceneModel survey = corrector.survey(shot(SINGLET.camera(new Aperture(fNumber)), LEAVES, 0.2), Progress.NONE);

        assertSharpened(TRUTH, survey.photo(), restored(corrector, survey).photo(), 5);
        assertThat(OPEN.fNumber() / survey.state().orElseThrow().opening()).isCloseTo(fNumber, withinPercentage(20));
    }

    /** Its fine detail is alike in all channels, as if the focus were where the lens draws them most alike. */
    @Test
    void aJpegsHalvedColourDoesNotMoveTheFocus(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("shot.jpg");
        Picture light = shot(SINGLET.camera(), LEAVES, 0.43).picture();
        var image = new BufferedImage(light.width(), light.height(), BufferedImage.TYPE_INT_RGB);
        for (int c = 0; c < light.channels(); c++) {
            Plane levels = Planes.map(light.plane(c), sample -> Math.round(255 * Shoot.shown((float) sample)));
            image.getRaster().setSamples(0, 0, light.width(), light.height(), c, levels.samples());
        }
        ImageIO.write(image, "jpg", file.toFile());
        SceneModel survey = SINGLET.corrector().survey(PhotoFiles.read(file), Progress.NONE);
        assertThat(defocusMm(survey)).isCloseTo(0.43, within(NEAR_ENOUGH_MM));
        assertThat(survey.mismatch()).isLessThan(SceneDepth.USUAL_MISMATCH);
    }

    @Test
    void findsTheFocusInBayerSamples() {
        SceneModel survey = SINGLET.corrector()
                .survey(
                        TracedLens.mosaiced(shot(SINGLET.camera(), LEAVES, 0.43).picture(), Mosaic.GRBG),
                        Progress.NONE);

        assertSharpened(
                TRUTH, survey.photo(), restored(SINGLET.corrector(), survey).photo(), 5);
        assertThat(defocusMm(survey)).isCloseTo(0.43, within(NEAR_ENOUGH_MM));
    }

    /** In grey, a near blur passes for one in focus, so little is gained; but nothing may be harmed. */
    @ParameterizedTest
    @CsvSource({"1, -0.67, 1", "5, 0.43, 6"})
    void sharpensInGreyAndInBands(int channels, double missedMm, double leastGainDb) {
        TracedLens lens = new TracedLens("plano-convex-130", channels);
        List<Cutout> scene = flat(TracedLens.leaves(channels));
        Photo photo = shot(lens.camera(), scene, missedMm);
        assertSharpened(lens.camera().truth(scene), photo, lens.corrector().correct(photo, Progress.NONE), leastGainDb);
    }

    @ParameterizedTest
    @ValueSource(floats = {0, 0.3f})
    void aFrameWithNothingInItStaysEvenAndBlamesNobody(float light) {
        List<Cutout> scene = flat(TracedLens.even(3, light));
        Picture truth = SINGLET.camera().truth(scene);
        Photo photo = shot(SINGLET.camera(), scene, 0.43);

        Photo result = SINGLET.corrector().correct(photo, Progress.NONE);

        assertThat(Shoot.error(truth, result.picture())).isLessThan(Shoot.error(truth, photo.picture()));
        assertThat(result.notes()).isEmpty();
    }

    @Test
    void aFixedRigTakesTheBlurAsItWasCalibrated() {
        Corrector fixed = Corrector.of(
                SINGLET.fitted(Optional.of(OPEN)).blur(), CorrectionSettings.DEFAULT.withFocus(Focus.PROFILE));
        Photo inFocus = shot(SINGLET.camera(), LEAVES, 0);
        assertSharpened(TRUTH, inFocus, fixed.correct(inFocus, Progress.NONE), 8);

        SceneModel missed = fixed.survey(shot(SINGLET.camera(), LEAVES, 0.43), Progress.NONE);
        assertThat(missed.state()).isEmpty();
        assertThat(missed.layers(missed.working().bounds()).lens().mixed())
                .isEqualTo(SINGLET.camera().psfs(0));
    }

    @Test
    void javaCallersGetTheSameWithAProfileOrWithABareField() {
        Photo photo = shot(SINGLET.camera(), LEAVES, -0.31);
        FittedProfile fitted = SINGLET.fitted(Optional.of(OPEN));
        for (LensBlur blur : List.of(fitted.blur(), new LensBlur(fitted.blur().field(), 0.01))) {
            assertSharpened(
                    TRUTH, photo, Corrector.of(blur, CorrectionSettings.DEFAULT).correct(photo, Progress.NONE), 6);
        }
    }

    private static void assertSharpened(Picture truth, Photo photo, Photo result, double leastGainDb) {
        Score score = Score.of(List.of(truth), photo.picture(), result.picture());
        assertThat(score.gainDb()).isGreaterThan(leastGainDb);
        assertThat(score.harmedShare()).isLessThan(0.03);
    }
}
