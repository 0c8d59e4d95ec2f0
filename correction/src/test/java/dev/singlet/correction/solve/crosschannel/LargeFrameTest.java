package dev.singlet.correction.solve.crosschannel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Corrector;
import dev.singlet.correction.Focus;
import dev.singlet.correction.Quality;
import dev.singlet.correction.estimate.SceneModel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.optics.Score;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Above three megapixels the solver takes short cuts. */
class LargeFrameTest {
    private static final Shoot SHOOT = Shoot.of(Shoot.singlet(2112, 1440, 3, 1.5), Shoot::leaves);
    private static final CorrectionSettings AS_MEASURED = CorrectionSettings.DEFAULT.withFocus(Focus.PROFILE);
    private static final Region CORNER = new Region(1800, 1200, 300, 220);

    @ParameterizedTest
    @CsvSource({"FAST, 7", "NORMAL, 8"})
    void itGetsSharpAndACropAgrees(Quality quality, double leastGainDb) {
        Corrector corrector = SHOOT.corrector(AS_MEASURED.withQuality(quality));
        SceneModel survey = corrector.survey(Photo.of(SHOOT.photo()), Progress.NONE);
        Picture whole = corrector
                .restore(survey, SHOOT.photo().bounds(), Progress.NONE)
                .photo()
                .picture();
        Picture part = corrector.restore(survey, CORNER, Progress.NONE).photo().picture();
        Score score = Score.of(List.of(SHOOT.truth()), SHOOT.photo(), whole);
        assertThat(score.gainDb()).isGreaterThan(leastGainDb);
        assertThat(score.harmedShare()).isLessThan(0.01);
        assertThat(Shoot.error(whole.crop(CORNER), part))
                .isLessThan(0.1 * Shoot.error(whole.crop(CORNER), SHOOT.photo().crop(CORNER)));
    }

    @Test
    void theSharpestChannelLeads() {
        List<Kernel> corner = SHOOT.lens().kernels().subList(0, 3);
        assertThat(FieldShape.of(SHOOT.lens()).sharpest()).isEqualTo(1);
        assertThat(FieldShape.of(PsfField.uniform(64, 64, List.of(corner.get(1), corner.get(0), corner.get(2))))
                        .sharpest())
                .isZero();
    }

    @Test
    void theOtherChannelsTakeTheLeadsDetailInProportion() {
        Region frame = new Region(0, 0, 20, 37);
        Picture soft = new Picture(Stream.of(0.94f, 0.44f, 0.19f)
                .map(light -> Shoot.even(frame, 1, light).plane(0))
                .toList());
        Plane sharp = soft.plane(1).copy();
        sharp.set(5, 35, 0.54f);
        Picture all = new LeadChannel(1).followed(sharp, TileSource.of(soft, 0), 3);
        assertThat(all.plane(0).at(5, 35)).isCloseTo(0.94f + 0.2f, within(0.02f));
        assertThat(all.plane(2).at(5, 35)).isCloseTo(0.19f + 0.05f, within(0.01f));
        assertThat(all.plane(0).at(6, 35)).isCloseTo(0.94f, within(1e-6f));
    }
}
