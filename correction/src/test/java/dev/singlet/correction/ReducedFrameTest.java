package dev.singlet.correction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.crosschannel.Shoot;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.Score;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A strip of a full-frame sensor behind a double Gauss. It is too wide for a working frame, so its detail is added last. */
class ReducedFrameTest {
    private static final Region FRAME = new Region(0, 0, 2816, 192);
    private static final TracedLens LENS = new TracedLens(
            "double-gauss-55", Sensor.of(FRAME.width(), FRAME.height(), 3).withWidthMm(26), new Aperture(2));
    private static final List<Cutout> SCENE = subjectOnTheLeft();
    private static final Picture LIGHT =
            TracedLens.shot(LENS.camera(), SCENE, 0).picture();
    private static final List<Picture> TRUTHS = LENS.camera().truths(SCENE);
    private static final Region SUBJECT = new Region(0, 0, 1100, FRAME.height());
    private static final Region ACROSS_THE_OUTLINE = new Region(1001, 37, 300, 100);

    private static List<Cutout> subjectOnTheLeft() {
        Region view = FRAME.grown(40);
        Picture leaves = Shoot.leaves(view, 3);
        Plane cover = new Plane(view.width(), view.height());
        Shoot.disc(cover, 0, 120, 1240, 1);
        return List.of(
                Cutout.backdrop(leaves, FrameMap.constant(0.4f, FRAME.width(), FRAME.height())),
                new Cutout(
                        Development.upright(leaves, 3),
                        Optional.of(cover),
                        FrameMap.constant(0, FRAME.width(), FRAME.height())));
    }

    @ParameterizedTest
    @CsvSource({"FAST, false, 3", "NORMAL, true, 4"})
    void theSubjectGetsSharpNothingRingsAndACropAgrees(Quality quality, boolean raw, double leastGainDb) {
        Corrector corrector = Corrector.of(
                LENS.fitted(Optional.of(new Aperture(2))).blur(), CorrectionSettings.DEFAULT.withQuality(quality));
        SceneModel survey =
                corrector.survey(raw ? TracedLens.mosaiced(LIGHT, Mosaic.RGGB) : Photo.of(LIGHT), Progress.NONE);
        Picture photo = Development.demosaiced(survey.photo()).picture();

        Picture whole = TracedLens.restored(corrector, survey).photo().picture();
        Picture part = corrector
                .restore(survey, ACROSS_THE_OUTLINE, Progress.NONE)
                .photo()
                .picture();

        assertThat(survey.working().reduction()).isEqualTo(2);
        assertThat(Score.of(
                                TRUTHS.stream()
                                        .map(truth -> truth.crop(SUBJECT))
                                        .toList(),
                                photo.crop(SUBJECT),
                                whole.crop(SUBJECT))
                        .gainDb())
                .isGreaterThan(leastGainDb);

        assertThat(Score.of(TRUTHS, photo, whole).harmedShare()).isLessThan(0.06);
        assertThat(Shoot.error(whole.crop(ACROSS_THE_OUTLINE), part))
                .isLessThan(0.25 * Shoot.error(whole.crop(ACROSS_THE_OUTLINE), photo.crop(ACROSS_THE_OUTLINE)));
    }

    private static final Corrector CORRECTOR =
            Corrector.of(LENS.fitted(Optional.of(new Aperture(2))).blur(), CorrectionSettings.DEFAULT);

    /** The depth is the defocus in millimetres. */
    private static Score corrected(Plane depth, boolean flat) {
        List<Cutout> scene = List.of(
                Cutout.backdrop(Shoot.leaves(FRAME.grown(40), 3), new FrameMap(depth, FRAME.width(), FRAME.height())));
        Picture light = TracedLens.shot(LENS.camera(), scene, 0).picture();
        SceneModel survey = CORRECTOR.survey(Photo.of(light), Progress.NONE);
        assertThat(survey.depth().isFlat()).isEqualTo(flat);
        return Score.of(
                LENS.camera().truths(scene),
                light,
                TracedLens.restored(CORRECTOR, survey).photo().picture());
    }

    @Test
    void aWallIsFlatAndItsDetailIsSolved() {
        Score score = corrected(new Plane(1, 1), true);
        assertThat(score.gainDb()).isGreaterThan(9);
        assertThat(score.harmedShare()).isLessThan(0.01);
    }

    /** Behind the focus this lens keeps a sharp core, so every vote falls on one plane. Taken for a wall, half of it is harmed. */
    @Test
    void aShallowDepthIsNotTakenForAWall() {
        Plane folds = new Plane(48, 1);
        for (int x = 0; x < folds.width(); x++) {
            folds.set(x, 0, x % 24 < 12 ? 0 : 0.3f);
        }
        Score score = corrected(folds, false);
        assertThat(score.gainDb()).isGreaterThan(5);
        assertThat(score.harmedShare()).isLessThan(0.04);
    }

    @Test
    void aCropThatIsSurveyedAloneAndItsGlimpseAreSharper() {
        Region crop = new Region(400, 20, 300, 150);
        Photo photo = Photo.of(LIGHT);
        List<Picture> truths = TRUTHS.stream().map(truth -> truth.crop(crop)).toList();
        SceneModel survey = CORRECTOR.survey(photo, crop, Progress.NONE);

        assertThat(survey.depth().detail().at(300, 10)).as("far from the crop").isZero();
        assertThat(Score.of(
                                truths,
                                LIGHT.crop(crop),
                                CORRECTOR
                                        .restore(survey, crop, Progress.NONE)
                                        .photo()
                                        .picture())
                        .gainDb())
                .isGreaterThan(7);
        assertThat(Score.of(
                                truths,
                                LIGHT.crop(crop),
                                CORRECTOR.glimpse(photo, crop).orElseThrow().picture())
                        .gainDb())
                .isGreaterThan(3);
    }
}
