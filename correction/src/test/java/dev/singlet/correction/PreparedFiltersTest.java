package dev.singlet.correction;

import static dev.singlet.correction.TracedLens.OPEN;
import static dev.singlet.correction.TracedLens.SINGLET;
import static dev.singlet.correction.TracedLens.shot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.solve.crosschannel.Shoot;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.Score;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The filters that are prepared once for a fixed rig. */
class PreparedFiltersTest {
    @Test
    void aStreamThatStartsDarkSharpensWhatFollowsAndAStillSceneDoesNotFlicker() {
        List<Cutout> scene = TracedLens.flat(TracedLens.leaves(3));
        Photo frame = shot(SINGLET.camera(), scene, 0);
        Photo dark = shot(SINGLET.camera(), TracedLens.flat(TracedLens.even(3, 0.02f)), 0);
        UnaryOperator<Photo> filter = Corrector.of(
                        SINGLET.fitted(Optional.of(OPEN)).blur(),
                        CorrectionSettings.DEFAULT.withFocus(Focus.PROFILE).withQuality(Quality.FAST))
                .forStream(dark);

        filter.apply(dark);
        Picture sharp = filter.apply(frame).picture().crop(frame.picture().bounds());
        filter.apply(dark);

        Score score = Score.of(List.of(SINGLET.camera().truth(scene)), frame.picture(), sharp);
        assertThat(score.gainDb()).isGreaterThan(5);
        assertThat(score.harmedShare()).isZero();
        assertThat(Shoot.error(sharp, filter.apply(frame).picture())).isZero();
    }
}
