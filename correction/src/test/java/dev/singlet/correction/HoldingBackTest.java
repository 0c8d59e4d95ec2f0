package dev.singlet.correction;

import static dev.singlet.correction.TracedLens.OPEN;
import static dev.singlet.correction.TracedLens.SINGLET;
import static dev.singlet.correction.TracedLens.shot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.estimate.SceneDepth;
import dev.singlet.correction.render.Restored;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.Score;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens where the blur is not the photo's. */
class HoldingBackTest {
    private static final TracedLens ACHROMAT = new TracedLens("achromat-100", 3);
    private static final List<Cutout> LEAVES = TracedLens.flat(TracedLens.leaves(3));
    private static final List<Picture> TRUTH = List.of(SINGLET.camera().truth(LEAVES));

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.6})
    void anotherLenssPhotoComesToNoHarmAndCarriesANote(double missedMm) {
        Photo photo = shot(ACHROMAT.camera(), LEAVES, missedMm);

        Photo result = SINGLET.corrector().correct(photo, Progress.NONE);

        Score score = Score.of(TRUTH, photo.picture(), result.picture());
        assertThat(score.gainDb()).isGreaterThan(-0.1);
        assertThat(score.harmedShare()).isLessThan(0.05);
        assertThat(result.notes()).anyMatch(note -> note.contains("left as it was") && note.contains("lens"));
    }

    @Test
    void theBlendRefusesWhatWasSolvedWithTheWrongBlur() {
        Photo photo = shot(ACHROMAT.camera(), LEAVES, 0);
        SceneModel scene = SINGLET.corrector().survey(photo, Progress.NONE);
        SceneDepth depth = scene.depth();
        // As if the depth network had noticed nothing.
        var unwarned = new SceneModel(
                scene.sensor(),
                scene.working(),
                scene.stack(),
                scene.modelError(),
                new SceneDepth(
                        depth.shares(), depth.weights(), Planes.affine(depth.mismatch(), 0.5, 0), depth.detail()),
                scene.state(),
                scene.shownFNumber(),
                List.of());

        Restored result = TracedLens.restored(SINGLET.corrector(), unwarned);

        assertThat(Score.of(TRUTH, photo.picture(), asCalibrated(photo)).harmedShare())
                .isGreaterThan(0.5);
        assertThat(Score.of(TRUTH, photo.picture(), result.photo().picture()).harmedShare())
                .isLessThan(0.1);
        assertThat(result.notes()).anyMatch(note -> note.contains("left as it was"));
    }

    @Test
    void anEmptySkyIsUnsure() {
        Picture scene = TracedLens.withDisc(TracedLens.leaves(3), 340, 160, 130, 0.3);

        SceneModel survey =
                SINGLET.corrector().survey(shot(SINGLET.camera(), TracedLens.flat(scene), 0), Progress.NONE);

        FrameMap sure = new FrameMap(survey.depth().confidence(), TracedLens.WIDTH, TracedLens.HEIGHT);
        assertThat(sure.meanIn(new Region(310, 130, 60, 60))).isLessThan(0.1f);
        assertThat(sure.meanIn(new Region(40, 100, 100, 100))).isGreaterThan(0.8f);
    }

    private static Picture asCalibrated(Photo photo) {
        return Corrector.of(
                        SINGLET.fitted(Optional.of(OPEN)).blur(), CorrectionSettings.DEFAULT.withFocus(Focus.PROFILE))
                .correct(photo, Progress.NONE)
                .picture();
    }
}
