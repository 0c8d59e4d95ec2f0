package dev.singlet.correction.solve.crosschannel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Vectors;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DerivativesTest {
    private static final int SIDE = 12;

    private final Random random = new Random(1);
    private final float[][] tile = {noise(new float[SIDE * SIDE])};
    private final float[][] back = {noise(new float[SIDE * SIDE])};

    @ParameterizedTest
    @CsvSource({"1, 0.3", "2, 0.3", "3, 0.3", "12, 0.3", "1, 0", "3, 0"})
    void theAdjointIsTheAdjoint(int bands, float secondWeight) {
        Derivatives derivatives = new Derivatives(1, new Bands(SIDE, bands), secondWeight > 0);
        double[] forward = {0};
        derivatives.thereAndBack(
                tile,
                band -> forward[0] +=
                        swapForNoise(derivatives.first[0]) + secondWeight * swapForNoise(derivatives.second[0]),
                secondWeight,
                1,
                back);
        assertThat(Vectors.dot(tile[0], back[0])).isCloseTo(forward[0], within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"1, 0.3", "2, 0.3", "3, 0.3", "12, 0.3", "1, 0", "3, 0"})
    void thereAndBackIsTheGainThatTheSolverDividesBy(int bands, float secondWeight) {
        new Derivatives(1, new Bands(SIDE, bands), secondWeight > 0)
                .thereAndBack(tile, band -> {}, secondWeight, 1, back);
        try (Fourier fourier = new Fourier(SIDE, SIDE)) {
            fourier.forward(tile[0], tile[0]);
            Vectors.multiply(
                    tile[0],
                    fourier.gain((fx, fy) ->
                            Derivatives.laplacian(fx, fy) * (1 + secondWeight * Derivatives.laplacian(fx, fy))));
            fourier.inverse(tile[0], tile[0]);
        }
        assertThat(back[0]).containsExactly(tile[0], within(1e-3f));
    }

    /** Returns the inner product of the derivatives and the noise that replaces them. */
    private double swapForNoise(float[][] directions) {
        double sum = 0;
        for (float[] direction : directions) {
            sum += Vectors.dot(direction.clone(), noise(direction));
        }
        return sum;
    }

    private float[] noise(float[] samples) {
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) random.nextGaussian();
        }
        return samples;
    }
}
