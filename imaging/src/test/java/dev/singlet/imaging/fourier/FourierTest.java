package dev.singlet.imaging.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.picture.Plane;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.jtransforms.fft.DoubleFFT_2D;

class FourierTest {
    @Property(tries = 30, seed = "1")
    void productsAndGainsAgreeWithDoublePrecision(
            @ForAll @IntRange(min = 2, max = 12) int halfWidth, @ForAll @IntRange(min = 2, max = 12) int halfHeight) {
        int width = 2 * halfWidth;
        int height = 2 * halfHeight;
        float[] a = noise(width * height, 1);
        float[] b = noise(width * height, 2);
        Fourier.Response response = (fx, fy) -> 2 + Math.cos(2 * Math.PI * (fx + 2 * fy));
        try (Fourier fourier = new Fourier(width, height)) {
            float[] spectrum = new float[a.length];
            float[] filter = new float[a.length];
            fourier.forward(a, spectrum);
            fourier.forward(b, filter);
            // a · b · b · conj(b) / (1 + |b|²) · response uses every operation once.
            fourier.multiply(spectrum, filter, spectrum);
            fourier.multiply(spectrum, filter, spectrum);
            fourier.multiplyConjugate(spectrum, filter, spectrum);
            float[] power = fourier.power(filter);
            float[] gain = fourier.gain(response);
            for (int i = 0; i < spectrum.length; i++) {
                spectrum[i] *= gain[i] / (1 + power[i]);
            }
            fourier.inverse(spectrum, spectrum);
            assertThat(spectrum).containsExactly(reference(a, b, width, height, response), within(2e-3f));
        }
    }

    private static float[] reference(float[] a, float[] b, int width, int height, Fourier.Response response) {
        DoubleFFT_2D fft = new DoubleFFT_2D(height, width);
        double[] p = new double[2 * a.length];
        double[] q = new double[2 * a.length];
        for (int i = 0; i < a.length; i++) {
            p[2 * i] = a[i];
            q[2 * i] = b[i];
        }
        fft.complexForward(p);
        fft.complexForward(q);
        for (int i = 0; i < a.length; i++) {
            double power = q[2 * i] * q[2 * i] + q[2 * i + 1] * q[2 * i + 1];
            double gain =
                    power / (1 + power) * response.at((double) (i % width) / width, (double) (i / width) / height);
            double real = p[2 * i] * q[2 * i] - p[2 * i + 1] * q[2 * i + 1];
            p[2 * i + 1] = gain * (p[2 * i] * q[2 * i + 1] + p[2 * i + 1] * q[2 * i]);
            p[2 * i] = gain * real;
        }
        fft.complexInverse(p, true);
        float[] result = new float[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = (float) p[2 * i];
        }
        return result;
    }

    @Property(tries = 30, seed = "2")
    void aFilterIsCentredAndWrapsRound(
            @ForAll @IntRange(min = -10, max = 10) int dx, @ForAll @IntRange(min = -10, max = 10) int dy) {
        Plane filter = new Plane(21, 21);
        filter.set(10 + dx, 10 + dy, 1);
        try (Fourier fourier = new Fourier(8, 6)) {
            float[] response = fourier.transfer(filter);
            fourier.inverse(response, response);
            assertThat(response[Math.floorMod(dy, 6) * 8 + Math.floorMod(dx, 8)])
                    .isCloseTo(1, within(1e-5f));
        }
    }

    private static float[] noise(int length, long seed) {
        Random random = new Random(seed);
        float[] samples = new float[length];
        for (int i = 0; i < length; i++) {
            samples[i] = (float) random.nextGaussian();
        }
        return samples;
    }
}
