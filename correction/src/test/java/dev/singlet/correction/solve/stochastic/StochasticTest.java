package dev.singlet.correction.solve.stochastic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StochasticTest {
    private static final Kernel SHAKE = Shaken.shake(0.5);
    private static final CorrectionSettings DEFAULT = CorrectionSettings.DEFAULT;

    @Test
    void aSeedRepeatsTheWalkAndAnotherChangesIt() {
        Picture photo = Shaken.photograph(Shaken.scene(32, 32, 1, 1), Shaken.NOISE, SHAKE);

        float[] first = walk(photo, DEFAULT.withSeed(5)).plane(0).samples();

        assertThat(walk(photo, DEFAULT.withSeed(5)).plane(0).samples()).isEqualTo(first);
        assertThat(walk(photo, DEFAULT.withSeed(6)).plane(0).samples()).isNotEqualTo(first);
    }

    @Test
    void aPriorOfOnesOwnPlugsIn() {
        Picture photo = Shaken.photograph(Shaken.scene(32, 32, 1, 1), Shaken.NOISE, SHAKE);
        LocalPenalty ceiling = (planes, channel, place, width) -> 1e9f * Math.max(0, planes[channel][place] - 0.4f);

        Picture sharp = Shaken.solve(new Stochastic(DEFAULT.forSolver(), ceiling), photo, SHAKE, DEFAULT);

        assertThat(Vectors.peak(photo.plane(0).samples())).isGreaterThan(0.5f);
        assertThat(Vectors.peak(sharp.plane(0).samples())).isLessThan(0.41f);
    }

    @Test
    void aClippedLampDoesNotRingAcrossThePicture() {
        Picture scene = Shaken.scene(64, 64, 1, 2);
        for (int i = 0; i < 9; i++) {
            scene.plane(0).set(43 + i % 3, 43 + i / 3, 12);
        }
        Picture photo = clipped(Shaken.photograph(scene, Shaken.NOISE, SHAKE));
        Picture truth = clipped(Shaken.framed(scene));

        double twoPhases = Shaken.psnr(truth, clipped(walk(photo, DEFAULT)));
        // One sample past 1 makes a photo of floating-point light, which is taken never to clip.
        photo.plane(0).set(32, 32, 1.001f);
        double naive = Shaken.psnr(truth, clipped(walk(photo, DEFAULT)));

        assertThat(twoPhases).isGreaterThan(naive + 3).isGreaterThan(Shaken.psnr(truth, photo) + 3);
    }

    @Test
    void thePoissonLikelihoodSuitsFewPhotons() {
        Picture scene = Shaken.scene(96, 96, 1, 3);
        Vectors.multiply(scene.plane(0).samples(), scene.plane(0).samples());
        Picture photo = Shaken.photograph(scene, 0, SHAKE);
        Random random = new Random(1);
        float[] light = photo.plane(0).samples();
        for (int i = 0; i < light.length; i++) {
            int photons = -1;
            for (double time = 0; time < 500 * light[i]; time += random.nextExponential()) {
                photons++;
            }
            light[i] = photons / 500f;
        }

        double poisson = Shaken.psnr(shown(Shaken.framed(scene)), shown(walk(photo, DEFAULT.withPoissonNoise(true))));
        double gaussian = Shaken.psnr(shown(Shaken.framed(scene)), shown(walk(photo, DEFAULT)));

        assertThat(poisson).isGreaterThan(gaussian + 0.2);
    }

    private static Picture shown(Picture picture) {
        float[] samples = picture.plane(0).samples();
        for (int i = 0; i < samples.length; i++) {
            samples[i] = Srgb.encode(samples[i]);
        }
        return picture;
    }

    private static Picture clipped(Picture picture) {
        float[] samples = picture.plane(0).samples();
        for (int i = 0; i < samples.length; i++) {
            samples[i] = Math.min(1, samples[i]);
        }
        return picture;
    }

    private static Picture walk(Picture photo, CorrectionSettings settings) {
        return Shaken.solve(new Stochastic(settings.forSolver()), photo, SHAKE, settings);
    }
}
