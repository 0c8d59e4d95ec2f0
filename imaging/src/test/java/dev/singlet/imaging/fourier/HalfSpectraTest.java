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

    @Property(tries = 20, seed = "1")
    void aWaveIsMultipliedByTheGainAtItsFrequency(@ForAll long seed) {
        Random random = new Random(seed);
        int width = 2 + 2 * random.nextInt(12);
        int height = 2 + 2 * random.nextInt(12);
        double across = (double) random.nextInt(width / 2 + 1) / width;
        double down = (double) (random.nextInt(height) - height / 2) / height;
        Fourier.Response response = (fx, fy) -> 2 + Math.cos(2 * Math.PI * (fx + 2 * fy));
        float[] wave = new float[width * height];
        for (int i = 0; i < wave.length; i++) {
            wave[i] = (float) Math.cos(2 * Math.PI * (across * (i % width) + down * Math.floorDiv(i, width)) + 1);
        }
        float[] filtered = new float[wave.length];
        try (HalfSpectra fourier = new HalfSpectra(width, height)) {
            Spectrum spectrum = new Spectrum(fourier.length());
            fourier.forward(wave, spectrum);
            spectrum.multiply(fourier.gain(response));
            fourier.inverse(spectrum, filtered);
        }
        Vectors.scale(wave, (float) response.at(across, down));
        assertThat(filtered).containsExactly(wave, within(1e-4f));
    }

    @Property(tries = 10, seed = "1")
    void theMeanPowerOfAFilterIsTheSumOfItsSquares(@ForAll long seed) {
        float[] taps = noise(new Random(seed), 15);
        try (HalfSpectra fourier = new HalfSpectra(SIDE)) {
            Spectrum transfer = new Spectrum(fourier.length());
            fourier.transfer(new Plane(5, 3, taps), transfer);
            assertThat(fourier.meanPower(transfer) / Vectors.dot(taps, taps)).isCloseTo(1, within(0.02));
        }
    }
}
