package dev.singlet.correction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.scene.DetailFrame;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.crosschannel.Shoot;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.Score;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A strip of a fine sensor, whose sides are odd, behind a singlet. Its blur is so wide that a quick correction halves the detail's frame. */
class HalvedDetailTest {
    private static final Region FRAME = new Region(0, 0, 2811, 401);
    private static final Region CROP = new Region(1001, 133, 301, 99);
    private static final Aperture OPEN = new Aperture(4.5);
    private static final TracedLens LENS = new TracedLens(
            "plano-convex-130", Sensor.of(FRAME.width(), FRAME.height(), 3).withWidthMm(9.5), OPEN);
    private static final List<Cutout> SCENE = List.of(
            Cutout.backdrop(Shoot.leaves(FRAME.grown(140), 3), FrameMap.constant(0, FRAME.width(), FRAME.height())));
    private static final Picture LIGHT =
            TracedLens.shot(LENS.camera(), SCENE, 0).picture();
    private static final List<Picture> TRUTHS = LENS.camera().truths(SCENE);

    @ParameterizedTest
    @CsvSource({"false, 7.8", "true, 7"})
    void aQuickCorrectionSharpensAndACropAgrees(boolean raw, double leastGainDb) {
        Corrector corrector = Corrector.of(
                LENS.fitted(Optional.of(OPEN)).blur(), CorrectionSettings.DEFAULT.withQuality(Quality.FAST));
        SceneModel survey =
                corrector.survey(raw ? TracedLens.mosaiced(LIGHT, Mosaic.GBRG) : Photo.of(LIGHT), Progress.NONE);
        Picture photo = Development.demosaiced(survey.photo()).picture();

        Picture whole = TracedLens.restored(corrector, survey).photo().picture();
        Picture part = corrector.restore(survey, CROP, Progress.NONE).photo().picture();

        assertThat(DetailFrame.quick(survey, FRAME).reduction()).isEqualTo(2);
        Score score = Score.of(TRUTHS, photo, whole);
        assertThat(score.gainDb()).isGreaterThan(leastGainDb);
        assertThat(score.harmedShare()).isLessThan(0.01);
        assertThat(Shoot.error(whole.crop(CROP), part))
                .isLessThan(0.1 * Shoot.error(whole.crop(CROP), photo.crop(CROP)));
    }

    @Test
    void aSharpCoreKeepsTheSensorsOwnPixels() {
        Kernel sharp = Kernel.normalised(new Plane(3, 3, new float[] {1, 2, 1, 2, 4, 2, 1, 2, 1}));
        Region wide = new Region(0, 0, 5700, 32);
        var blur = new LensBlur(PsfField.uniform(wide.width(), wide.height(), List.of(sharp, sharp, sharp)), 0.01);

        SceneModel survey = SceneModel.trusting(Photo.of(Shoot.leaves(wide, 3)), null, blur);

        assertThat(survey.working().reduction()).isEqualTo(4);
        assertThat(DetailFrame.quick(survey, wide).reduction()).isEqualTo(1);
    }
}
