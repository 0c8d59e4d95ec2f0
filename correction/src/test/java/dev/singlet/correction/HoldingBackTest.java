package dev.singlet.correction;

import static dev.singlet.correction.TracedLens.OPEN;
import static dev.singlet.correction.TracedLens.SINGLET;
import static dev.singlet.correction.TracedLens.shot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.render.HarmCheck;
import dev.singlet.correction.render.HoldBack;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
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
    void theCheckHoldsBackWhatWasSolvedWithTheWrongBlur() {
        Photo photo = shot(ACHROMAT.camera(), LEAVES, 0);
        Picture result = asCalibrated(photo);
        assertThat(Score.of(TRUTH, photo.picture(), result).harmedShare()).isGreaterThan(0.5);

        FrameMap held = verdict(photo, result);
        HoldBack.apply(result, Observation.of(photo, null), held);

        assertThat(held.mean()).isGreaterThan(0.5);
        assertThat(Score.of(TRUTH, photo.picture(), result).harmedShare()).isLessThan(0.1);
    }

    @Test
    void theCheckPassesWhatWasSolvedWithTheRightBlur() {
        Photo photo = shot(SINGLET.camera(), LEAVES, 0);
        assertThat(verdict(photo, asCalibrated(photo)).mean()).isLessThan(0.01);
    }

    private static Picture asCalibrated(Photo photo) {
        return Corrector.of(
                        SINGLET.fitted(Optional.of(OPEN)).blur(), CorrectionSettings.DEFAULT.withFocus(Focus.PROFILE))
                .correct(photo, Progress.NONE)
                .picture();
    }

    private static FrameMap verdict(Photo photo, Picture result) {
        return HarmCheck.of(SINGLET.camera().psfs(0), false)
                .heldBack(Observation.of(photo, null), result, FrameMap.constant(0, result.width(), result.height()));
    }
}
