package dev.singlet.correction.solve.crosschannel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Torus;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.psf.PsfField;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TileSolverTest {
    private static final int SIDE = 12;
    private static final Region TILE = new Region(0, 0, SIDE, SIDE);
    private static final Tiling TILING = new Tiling(SIDE, 2);

    /** None is its own mirror image. */
    private static final List<Kernel> KERNELS = List.of(
            Kernel.normalised(new Plane(3, 3, new float[] {1, 2, 0, 1, 6, 3, 0, 1, 2})),
            Kernel.normalised(new Plane(3, 3, new float[] {0, 1, 0, 2, 9, 0, 0, 1, 1})),
            Kernel.normalised(new Plane(3, 3, new float[] {2, 2, 2, 1, 5, 1, 1, 0, 1})));

    /** The real prior, but with the even weights that it starts from, so that there is one objective. */
    private static final class Fixed implements Prior {
        private final Prior prior = new HueSplitPrior(3, new Torus(SIDE));
        private DataWeights.Weights weights;

        @Override
        public void restart(float[][] estimate, DataWeights.Weights given) {
            // Without noise the hue is not smoothed.
            weights = new DataWeights.Weights(given.prior(), given.data(), given.stiffness(), 0);
            prior.restart(estimate, weights);
        }

        @Override
        public void adapt(float[][] estimate) {}

        @Override
        public int adaptsAfter(int iterations) {
            return 0;
        }

        @Override
        public void curvature(float[] laplacian, float[] curvature) {
            prior.curvature(laplacian, curvature);
        }

        @Override
        public void step(float[][] estimate, float[][] force) {
            prior.step(estimate, force);
        }
    }

    @ParameterizedTest
    @CsvSource({",1,false", "GRBG,1,false", ",0.5,false", "GRBG,1,true", "BGGR,1,true"})
    void findsWhatASlowMinimiserFinds(Mosaic mosaic, float clipLevel, boolean detail) {
        Picture start = discs(0.3, new Random(1));
        Picture photo = discs(0.5, new Random(2));
        var noise = new NoiseModel(Collections.nCopies(3, new NoiseModel.Channel(1e-5, 5e-4, 0.3)));
        Samples samples = Samples.of(new Observation(photo, mosaic, null, clipLevel, noise, List.of()));
        Fixed prior = new Fixed();
        Picture change = Shoot.even(TILE, 3, 0);
        TileBlur blur = new TileBlur(LayeredField.of(PsfField.uniform(SIDE, SIDE, KERNELS)), new NodeSpectra());
        try (var solver = new TileSolver(TILING, blur, 3, new DataWeights.Terms(0.01, 1), (channels, torus) -> prior)) {
            TileSource source = TileSource.of(start, 0);
            solver.improve(
                    new TileSolver.Pass(
                            samples,
                            TILE,
                            source,
                            source,
                            detail ? TileSource.of(Shoot.even(TILE, 3, 0), 0) : null,
                            3000,
                            true),
                    TILE,
                    new TileSolver.Sums(change, change.bounds(), null));
        }

        float[][] first = new float[3][];
        float[][] residual = new float[3][SIDE * SIDE];
        float[][] weights = new float[3][];
        for (int c = 0; c < 3; c++) {
            first[c] = start.plane(c).samples();
            weights[c] = samples.weights(c, TILE);
            for (int i = 0; i < SIDE * SIDE; i++) {
                residual[c][i] = TILING.taper()[i] * (photo.plane(c).samples()[i] - first[c][i]);
            }
        }
        double[][] slow =
                new ReferenceMinimiser(SIDE, KERNELS, first, residual, weights, prior.weights).change(7000, 3e-4);

        assertThat(distance(change, slow)).isLessThan(1e-3);
    }

    /** As a share of the change, whose edge the solver fades out. */
    private static double distance(Picture change, double[][] slow) {
        float[] fade = TILING.crossFade(TILING.margin() / 2);
        double squares = 0;
        double size = 0;
        for (int c = 0; c < 3; c++) {
            for (int i = 0; i < fade.length; i++) {
                squares += Math.pow(change.plane(c).samples()[i] - fade[i] * slow[c][i], 2);
                size += Math.pow(fade[i] * slow[c][i], 2);
            }
        }
        return Math.sqrt(squares / size);
    }

    /** An orange disc on grey, with noise. */
    private static Picture discs(double light, Random random) {
        Picture picture = Shoot.even(TILE, 3, 0.2f);
        for (int c = 0; c < 3; c++) {
            Shoot.disc(picture.plane(c), 5, 6, 3, light * (1.1 - 0.2 * c));
            for (int i = 0; i < SIDE * SIDE; i++) {
                picture.plane(c).samples()[i] += (float) (0.015 * random.nextGaussian());
            }
        }
        return picture;
    }
}
