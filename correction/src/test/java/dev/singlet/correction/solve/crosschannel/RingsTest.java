package dev.singlet.correction.solve.crosschannel;

import static dev.singlet.correction.solve.crosschannel.Shoot.HEIGHT;
import static dev.singlet.correction.solve.crosschannel.Shoot.WIDTH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.Circles;
import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Focus;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What PSNR hides: rings, false colour and grain, each measured where the scene is plain. */
class RingsTest {
    private static final PsfField LENS = Shoot.singlet(3, 1);
    private static final int X = 150;
    private static final int Y = 70;
    private static final Circles AROUND = new Circles(X, Y, 60);

    @ParameterizedTest
    @ValueSource(doubles = {2, 8, 40})
    void aClippedLampLeavesNoRingAndNoColour(double brightness) {
        Shoot shoot = Shoot.of(LENS, spot(0.05f, 6, brightness));
        // Alone in the frame, a clipped lamp could as well be out of focus.
        Picture result = shoot.corrector(CorrectionSettings.DEFAULT.withFocus(Focus.PROFILE))
                .correct(Photo.of(shoot.photo()), Progress.NONE)
                .picture();
        assertThat(AROUND.ripple(result, 7)).isLessThan(0.03);
        assertThat(AROUND.colour(result, 8)).isLessThan(0.15 * AROUND.colour(shoot.photo(), 8));
        assertThat(result.plane(1).at(X, Y)).isGreaterThan(1);
    }

    @Test
    void noiseInAProfilesWingsPaintsNoRingRoundALamp() {
        Shoot shoot = Shoot.of(LENS, spot(0.05f, 6, 40));
        List<Kernel> kernels = IntStream.range(0, LENS.kernels().size())
                .mapToObj(i -> withWing(LENS.kernels().get(i), i % 3 == 2 ? 4e-6 : 0))
                .toList();
        PsfField measured = new PsfField(WIDTH, HEIGHT, LENS.columns(), LENS.rows(), kernels);
        Picture result = new Shoot(measured, shoot.truth(), shoot.photo()).corrected();
        assertThat(AROUND.colour(result, 14)).isLessThan(0.01);
    }

    private static Kernel withWing(Kernel kernel, double level) {
        int radius = 26;
        Plane plane = new Plane(2 * radius + 1, 2 * radius + 1);
        for (int y = -radius; y <= radius; y++) {
            for (int x = -radius; x <= radius; x++) {
                double wing = level * Math.max(0, Math.min(1, (radius - Math.hypot(x, y)) / 6));
                plane.set(x + radius, y + radius, (float) (kernel.at(x, y) + wing));
            }
        }
        return Kernel.normalised(plane);
    }

    @Test
    void aNoisySkyGetsSmootherAndAShadowStaysNeutral() {
        for (float light : new float[] {0.4f, 0.004f}) {
            Shoot clean = Shoot.of(LENS, (view, channels) -> Shoot.even(view, channels, light));
            Random random = new Random(5);
            for (Plane plane : clean.photo().planes()) {
                for (int i = 0; i < WIDTH * HEIGHT; i++) {
                    plane.samples()[i] += (float) (random.nextGaussian() * Math.sqrt(light / 2000 + 1e-5));
                }
            }
            Picture result = clean.corrected();
            assertThat(clean.gain(result)).isGreaterThan(light > 0.1 ? 8 : 1);
            assertThat(AROUND.colour(result, 0)).isLessThan(0.025);
        }
    }

    private static Shoot.Scene spot(float background, double radius, double light) {
        return (Region view, int channels) -> {
            Picture scene = Shoot.even(view, channels, background);
            scene.planes().forEach(plane -> Shoot.disc(plane, X - view.x(), Y - view.y(), radius, light));
            return scene;
        };
    }
}
