package dev.singlet.correction.solve.crosschannel;

import static dev.singlet.correction.solve.crosschannel.Shoot.HEIGHT;
import static dev.singlet.correction.solve.crosschannel.Shoot.WIDTH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Corrector;
import dev.singlet.correction.Focus;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.estimate.PsfError;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The error that a blur claims for itself is held against what the photo shows. */
class WrongBlurTest {
    private static PsfField disc(double radius, double softness) {
        Plane disc = new Plane(29, 29);
        Shoot.disc(disc, 14, 14, radius, 1);
        return PsfField.uniform(WIDTH, HEIGHT, List.of(Kernel.normalised(OpenCv.gaussian(disc, softness))));
    }

    private static double settled(Picture photo, PsfField field, double claimed) {
        return PsfError.settled(Observation.of(Photo.of(photo), null), new LensBlur(field, claimed));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1, 2})
    void aTrueClaimStands(double size) {
        Shoot shoot = Shoot.of(Shoot.singlet(3, size), Shoot::leaves);
        assertThat(settled(shoot.photo(), shoot.lens(), 0.01)).isEqualTo(0.01);
    }

    @Test
    void theErrorGrowsAsTheKernelStrays() {
        Picture photo = Shoot.of(disc(6, 0.5), Shoot::leaves).photo();
        assertThat(settled(photo, disc(6, 0.5), 0)).isZero();
        double slight = settled(photo, disc(6.6, 0.5), 0);
        assertThat(slight).isGreaterThan(0.02);
        assertThat(settled(photo, disc(7.5, 1.5), 0)).isGreaterThan(1.3 * slight);
    }

    @Test
    void aKernelThatWasMeasuredTooSoftLeavesNoWorms() {
        Shoot shoot = Shoot.of(disc(6, 0.5), Shoot::leaves);
        assertCheckingGains(shoot, new LensBlur(disc(6.6, 1.5), 0.01));
    }

    private static void assertCheckingGains(Shoot shoot, LensBlur blur) {
        Photo photo = Photo.of(shoot.photo());
        SceneModel scene = SceneModel.trusting(photo, null, blur);
        SceneModel unchecked = new SceneModel(
                scene.sensor(),
                scene.working(),
                scene.stack(),
                blur.modelError(),
                scene.depth(),
                scene.state(),
                scene.shownFNumber(),
                scene.notes());
        Picture believed = new CrossChannel(unchecked, photo.picture().bounds(), SolverSettings.USUAL)
                .inWorkingFrame(Progress.NONE)
                .picture();
        Picture checked = Corrector.of(blur, CorrectionSettings.DEFAULT.withFocus(Focus.PROFILE))
                .correct(photo, Progress.NONE)
                .picture();
        assertThat(shoot.gain(checked)).isGreaterThan(Math.max(0, shoot.gain(believed)) + 1.5);
    }

    @Test
    void aProfileThatDoubtsItselfStillSharpensAFrameFullOfFineTexture() {
        Shoot shoot = Shoot.of(Shoot.singlet(1, 1), WrongBlurTest::speckle);
        assertCheckingGains(shoot, new LensBlur(shoot.lens(), 0.3));
    }

    private static Picture speckle(Region view, int channels) {
        Random random = new Random(1);
        Plane dots = Planes.map(new Plane(view.width(), view.height()), zero -> random.nextBoolean() ? 0.02 : 0.6);
        return Picture.of(OpenCv.gaussian(dots, 0.8));
    }

    @Test
    void aPhotoThatShowsNothingLeavesTheClaimAlone() {
        PsfField lens = disc(6, 0.5);
        assertThat(settled(Shoot.even(new Region(0, 0, WIDTH, HEIGHT), 1, 0.2f), lens, 0.04))
                .isEqualTo(0.04);
        Shoot sky = Shoot.of(lens, (view, channels) -> Shoot.even(view, channels, 0.2f));
        assertThat(settled(sky.photo(), lens, 0.04)).isEqualTo(0.04);
    }
}
