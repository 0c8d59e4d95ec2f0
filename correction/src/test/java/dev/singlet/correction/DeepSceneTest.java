package dev.singlet.correction;

import static dev.singlet.correction.TracedLens.SINGLET;
import static dev.singlet.correction.TracedLens.restored;
import static dev.singlet.correction.TracedLens.shot;
import static dev.singlet.correction.TracedLens.upright;
import static dev.singlet.correction.TracedLens.withDisc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.correction.render.Restored;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.crosschannel.Shoot;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.Score;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A round subject that hides part of a far background, with the focus a little off. */
class DeepSceneTest {
    private static final double BEHIND_MM = 2;
    private static final double MISSED_MM = 0.15;
    private static final Region SUBJECT = new Region(70, 80, 160, 160);
    private static final Region BACKGROUND = new Region(320, 0, 128, 320);

    private static final List<Cutout> SCENE = before(TracedLens.leaves(3));
    private static final List<Picture> TRUTHS = SINGLET.camera().truths(SCENE);
    private static final SceneModel SURVEY =
            SINGLET.corrector().survey(shot(SINGLET.camera(), SCENE, MISSED_MM), Progress.NONE);
    private static final Picture RESULT =
            restored(SINGLET.corrector(), SURVEY).photo().picture();

    private static Plane cover() {
        return withDisc(TracedLens.even(1, 0), 150, 160, 135, 1).plane(0);
    }

    private static List<Cutout> before(Picture background) {
        // Turned, so that its leaves do not run on into the background's.
        Picture subject = Development.upright(TracedLens.leaves(3), 3);
        return List.of(
                Cutout.backdrop(background, upright(BEHIND_MM)), new Cutout(subject, Optional.of(cover()), upright(0)));
    }

    @Test
    void tellsTheSubjectFromTheBackground() {
        CorrectedPhoto found = new CorrectedPhoto(SURVEY, Restored.unsolved(SURVEY));

        assertThat(TracedLens.defocusMm(found, SUBJECT)).isCloseTo(MISSED_MM, within(0.12));
        assertThat(TracedLens.defocusMm(found, BACKGROUND)).isCloseTo(MISSED_MM + BEHIND_MM, within(0.4));
        assertThat(found.findings()).contains(new Finding.Depth()).doesNotContain(new Finding.AnotherLens());
    }

    @ParameterizedTest
    @EnumSource(names = {"FAST", "NORMAL"})
    void aBackgroundThatIsKeptStaysAsTheLensDrewIt(Quality quality) {
        Corrector keeping = Corrector.of(
                SINGLET.fitted(Optional.of(TracedLens.OPEN)).blur(),
                CorrectionSettings.DEFAULT.withBackground(Background.KEEP).withQuality(quality));
        Picture photo = SURVEY.photo().picture();

        Picture kept = restored(keeping, SURVEY).photo().picture();

        assertThat(Shoot.error(kept.crop(BACKGROUND), photo.crop(BACKGROUND))).isLessThan(1e-4);
        assertThat(Shoot.error(kept.crop(SUBJECT), RESULT.crop(SUBJECT)))
                .isLessThan(0.5 * Shoot.error(photo.crop(SUBJECT), RESULT.crop(SUBJECT)));
    }

    @Test
    void theSubjectGetsSharpAndTheBackgroundDoesNotRing() {
        assertThat(scoreIn(SUBJECT).gainDb()).isGreaterThan(6);
        assertThat(scoreIn(BACKGROUND).gainDb()).isPositive();
        assertThat(scoreIn(RESULT.bounds()).harmedShare()).isLessThan(0.08);
    }

    @Test
    void aCropAcrossTheOutlineAgreesWithTheWholeFrame() {
        Region crop = new Region(215, 100, 140, 110);

        Picture part =
                SINGLET.corrector().correct(SURVEY.photo(), crop, Progress.NONE).picture();

        double change = Shoot.error(RESULT.crop(crop), SURVEY.photo().picture().crop(crop));
        assertThat(Shoot.error(RESULT.crop(crop), part)).isLessThan(0.15 * change);
    }

    /** The dimmer lamp's disc is grey, and the brighter one's is clipped. */
    @ParameterizedTest
    @ValueSource(doubles = {25, 100})
    void aLampOutOfFocusStaysACleanDisc(double brightness) {
        Picture night = withDisc(withDisc(TracedLens.leaves(3), 375, 160, 75, 0.03), 375, 160, 2, brightness);
        List<Cutout> scene = before(night);
        Photo photo = shot(SINGLET.camera(), scene, MISSED_MM);

        Picture result = SINGLET.corrector().correct(photo, Progress.NONE).picture();

        // A perfect lens draws it with a radius of 14 pixels.
        Circles disc = new Circles(375, 160, 11);
        Circles around = new Circles(375, 160, 50);
        assertThat(around.ripple(result, 0)).isLessThan(0.08);
        assertThat(around.colour(result, 0)).isLessThan(around.colour(photo.picture(), 0));
        assertThat(disc.mean(result.plane(1), 9)).isCloseTo(disc.mean(result.plane(1), 0), within(0.1));
    }

    /** Its glow could as well be a far lamp's disc. */
    @Test
    void aClippedLampOnTheSubjectLosesItsFringe() {
        List<Cutout> scene = List.of(
                SCENE.get(0),
                new Cutout(
                        withDisc(Development.upright(TracedLens.leaves(3), 3), 150, 160, 5, 30),
                        Optional.of(cover()),
                        upright(0)));
        Photo photo = shot(SINGLET.camera(), scene, MISSED_MM);
        Picture result = SINGLET.corrector().correct(photo, Progress.NONE).picture();
        Region lamp = new Region(118, 128, 64, 64);
        List<Picture> truths = SINGLET.camera().truths(scene).stream()
                .map(truth -> truth.crop(lamp))
                .toList();
        assertThat(Score.of(truths, photo.picture().crop(lamp), result.crop(lamp))
                        .gainDb())
                .isGreaterThan(3);
    }

    /** Too thin for any window: in focus before a far background, or far before a subject in focus. */
    @ParameterizedTest
    @CsvSource({"0, 1.6", "-1.2, 0"})
    void aTwigAtAnotherDepthIsNotMadeWorse(double twigMm, double backgroundMm) {
        Picture cover = TracedLens.even(1, 0);
        for (int y = -40; y < TracedLens.HEIGHT + 40; y++) {
            withDisc(cover, 350 + y / 8, y, 4, 1);
        }
        List<Cutout> scene = new ArrayList<>(before(TracedLens.leaves(3)));
        scene.set(0, Cutout.backdrop(TracedLens.leaves(3), upright(backgroundMm)));
        scene.add(new Cutout(TracedLens.even(3, 0.6f), Optional.of(cover.plane(0)), upright(twigMm)));
        Photo photo = shot(SINGLET.camera(), scene, 0);
        Restored result = restored(SINGLET.corrector(), SINGLET.corrector().survey(photo, Progress.NONE));
        Region twig = new Region(320, 0, 96, 320);
        Score score = Score.of(
                SINGLET.camera().truths(scene).stream()
                        .map(truth -> truth.crop(twig))
                        .toList(),
                photo.picture().crop(twig),
                result.photo().picture().crop(twig));

        assertThat(score.harmedShare()).isLessThan(0.15);
        assertThat(score.gainDb()).isPositive();
        assertThat(result.heldBack().meanIn(SUBJECT)).isLessThan(0.05f);
    }

    @Test
    void aFarBackgroundIsFoundWithoutAxialColour() {
        var achromat = new TracedLens("achromat-100", 3);
        Plane cover = withDisc(TracedLens.even(1, 0), 60, 160, 130, 1).plane(0);
        List<Cutout> scene = List.of(
                Cutout.backdrop(TracedLens.leaves(3), upright(1.5)),
                new Cutout(Development.upright(TracedLens.leaves(3), 3), Optional.of(cover), upright(0)));
        SceneModel survey = achromat.corrector().survey(shot(achromat.camera(), scene, 0), Progress.NONE);

        // Such a lens blurs near and far alike, so the side is not asked for.
        FrameMap inFocus = new FrameMap(survey.depth().within(2), TracedLens.WIDTH, TracedLens.HEIGHT);
        assertThat(inFocus.meanIn(BACKGROUND)).isLessThan(0.2f);
        assertThat(inFocus.meanIn(new Region(20, 100, 100, 120))).isGreaterThan(0.8f);
    }

    @Test
    void theSurveyTellsItsProgressAndCanBeStoppedByIt() {
        assertThatThrownBy(() -> SINGLET.corrector().survey(SURVEY.photo(), fraction -> {
                    if (fraction > 0.5) {
                        throw new CancellationException();
                    }
                }))
                .isInstanceOf(CancellationException.class);
    }

    private static Score scoreIn(Region region) {
        return Score.of(
                TRUTHS.stream().map(truth -> truth.crop(region)).toList(),
                SURVEY.photo().picture().crop(region),
                RESULT.crop(region));
    }
}
