package dev.singlet.correction.blind.patches;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Corrector;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockWienerTest {
    private static final Kernel SHAKE = Shaken.shake(0.5);

    @Test
    void blocksComeBackAsTheyWereRead() {
        Random random = new Random(1);
        Plane plane = Planes.map(new Plane(27, 21), zero -> random.nextGaussian());
        CosineBlocks blocks = new CosineBlocks(3, 2);
        Plane back = new Plane(27, 21);
        Region covered = new Region(2, 5, 24, 16);

        blocks.read(plane, 2, 5);
        double energy = IntStream.range(0, 64)
                .mapToDouble(n -> Vectors.dot(blocks.band(n), blocks.band(n)))
                .sum();
        blocks.addTo(back, 2, 5);

        assertThat(back.crop(covered).samples())
                .containsExactly(plane.crop(covered).samples(), within(1e-5f));
        assertThat(energy).isCloseTo(Vectors.dot(plane.samples(), back.samples()), within(1e-2));
    }

    @Test
    void theVariancesOfANoiseAreThoseThatItsBlocksShow() {
        Random random = new Random(1);
        Plane white = Planes.map(new Plane(512, 512), zero -> random.nextGaussian());
        Plane smeared = Planes.combine(white, white.crop(new Region(1, 0, 512, 512)), Float::sum);
        Plane autocorrelation = new Plane(15, 15);
        System.arraycopy(new float[] {1, 2, 1}, 0, autocorrelation.samples(), 7 * 15 + 6, 3);
        CosineBlocks blocks = new CosineBlocks(63, 63);

        blocks.read(smeared, 0, 0);

        float[] variances = CosineBlocks.variances(autocorrelation);
        for (int n = 0; n < variances.length; n++) {
            assertThat(Vectors.dot(blocks.band(n), blocks.band(n)) / (63 * 63) / variances[n])
                    .isBetween(0.9, 1.1);
        }
    }

    @Test
    void aWovenTextureComesOutCloserToTheTruthAndTheEdgesNoWorse() {
        Picture scene = Shaken.scene(340, 120, 3, 1);
        for (Plane plane : scene.planes()) {
            for (int i = 0; i < plane.samples().length; i++) {
                int row = i / plane.width();
                plane.samples()[i] =
                        (float) (0.4 + 0.05 * Math.sin(0.9 * (i % plane.width())) + 0.05 * Math.sin(0.7 * row));
            }
        }
        Photo photo = Photo.of(Shaken.photograph(scene, 0.005, SHAKE));
        PsfField field = PsfField.uniform(340, 120, Collections.nCopies(3, SHAKE));
        Picture sharp = Corrector.of(new LensBlur(field, 0.05), CorrectionSettings.DEFAULT)
                .correct(photo, Progress.NONE)
                .picture();
        Picture truth = Shaken.framed(scene);
        Region edge = new Region(0, 0, 340, 4);
        double before = Shaken.psnr(truth, sharp);
        double edgeBefore = Shaken.psnr(truth.crop(edge), sharp.crop(edge));

        BlockWiener.improve(Observation.of(photo, null), field, sharp);

        assertThat(Shaken.psnr(truth, sharp)).isGreaterThan(before + 1);
        assertThat(Shaken.psnr(truth.crop(edge), sharp.crop(edge))).isGreaterThan(edgeBefore - 0.1);
    }
}
