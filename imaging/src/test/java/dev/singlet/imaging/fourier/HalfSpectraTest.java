package dev.singlet.imaging.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class HalfSpectraTest {
    private static final int SIDE = 24;

    private static float[] noise(Random random, int length) {
        return Planes.map(new Plane(length, 1), zero -> random.nextGaussian()).samples();
    }

    private static float[] filtered(HalfSpectra fourier, float[] samples, Plane filter, boolean adjoint) {
        Spectrum[] work = Spectrum.several(3, fourier.length());
        fourier.forward(samples, work[0]);
        fourier.transfer(List.of(filter), new float[] {1}, work[1]);
        if (adjoint) {
            work[2].addConjugateProduct(1, work[0], work[1]);
        } else {
            work[2].addProduct(1, work[0], work[1]);
        }
        float[] result = new float[samples.length];
        fourier.inverse(work[2], result);
        return result;
    }

    @Property(tries = 20, seed = "1")
    void aProductIsAConvolutionAndAConjugateProductItsAdjoint(@ForAll long seed) {
        Random random = new Random(seed);
        Plane filter = new Plane(5, 3, noise(random, 15));
        float[] x = noise(random, SIDE * SIDE);
        float[] y = noise(random, SIDE * SIDE);
        try (HalfSpectra fourier = new HalfSpectra(SIDE)) {
            float[] blurred = filtered(fourier, x, filter, false);
            double direct = 0;
            for (int tap = 0; tap < 15; tap++) {
                direct += filter.samples()[tap] * x[(10 - (tap / 5 - 1)) * SIDE + 7 - (tap % 5 - 2)];
            }

            assertThat((double) blurred[10 * SIDE + 7]).isCloseTo(direct, within(1e-4));
            assertThat(Vectors.dot(blurred, y))
                    .isCloseTo(Vectors.dot(x, filtered(fourier, y, filter, true)), within(1e-2));
        }
    }
}
