package dev.singlet.correction.crosschannel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.correction.model.Vectors;
import dev.singlet.imaging.fourier.Fourier;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DerivativesTest {
    private static final int SIDE = 12;

    private final Derivatives derivatives = new Derivatives(new Torus(SIDE));
    private final float[][] first = new float[2][SIDE * SIDE];
    private final float[][] second = new float[3][SIDE * SIDE];
    private final float[] back = new float[SIDE * SIDE];

    @Property(tries = 20, seed = "1")
    void theAdjointIsTheAdjoint(@ForAll long seed) {
        Random random = new Random(seed);
        float[][] tile = noise(1, random);
        float[][] firstDual = noise(2, random);
        float[][] secondDual = noise(3, random);
        derivatives.apply(tile[0], first, second);
        double forward = dot(first, firstDual) + 0.3 * dot(second, secondDual);
        derivatives.adjoint(firstDual, secondDual, 0.3f, 1, back);
        assertThat(dot(tile, new float[][] {back})).isCloseTo(forward, within(1e-3));
    }

    @Property(tries = 5, seed = "2")
    void thereAndBackIsTheGainThatTheSolverDividesBy(@ForAll long seed) {
        float[] tile = noise(1, new Random(seed))[0];
        derivatives.apply(tile, first, second);
        derivatives.adjoint(first, second, 0.3f, 1, back);
        try (Fourier fourier = new Fourier(SIDE, SIDE)) {
            fourier.forward(tile, tile);
            Vectors.multiply(
                    tile,
                    fourier.gain(
                            (fx, fy) -> Derivatives.laplacian(fx, fy) * (1 + 0.3 * Derivatives.laplacian(fx, fy))));
            fourier.inverse(tile, tile);
        }
        assertThat(back).containsExactly(tile, within(1e-3f));
    }

    private static float[][] noise(int planes, Random random) {
        float[][] noise = new float[planes][SIDE * SIDE];
        for (float[] plane : noise) {
            for (int i = 0; i < plane.length; i++) {
                plane[i] = (float) random.nextGaussian();
            }
        }
        return noise;
    }

    private static double dot(float[][] a, float[][] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            for (int i = 0; i < a[k].length; i++) {
                sum += (double) a[k][i] * b[k][i];
            }
        }
        return sum;
    }
}
