package dev.singlet.imaging.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PeriodicGridTest {
    @Property(tries = 15, seed = "1")
    void eachOperatorHasItsAdjoint(
            @ForAll @IntRange(min = 1, max = 40) int width, @ForAll @IntRange(min = 1, max = 40) int height) {
        try (PeriodicGrid canvas = new PeriodicGrid(width, height, 5)) {
            Random random = new Random(41L * width + height);
            float[] x = noise(canvas, random);
            float[] p = noise(canvas, random);
            float[] q = noise(canvas, random);
            float[] a = canvas.blank();
            float[] b = canvas.blank();
            float[] back = canvas.blank();

            canvas.gradient(x, a, b);
            canvas.gradientAdjoint(p, q, back);
            assertThat(Vectors.dot(a, p) + Vectors.dot(b, q)).isCloseTo(Vectors.dot(x, back), within(1e-3));

            float[] transfer =
                    canvas.fourier().transfer(new Plane(3, 3, new float[] {0.1f, 0, 0.3f, 0, 0.2f, 0, 0, 0.4f, 0}));
            canvas.convolve(x, transfer, a);
            canvas.correlate(p, transfer, back);
            assertThat(Vectors.dot(a, p)).isCloseTo(Vectors.dot(x, back), within(1e-3));
        }
    }

    @Test
    void theLaplacianIsTheGainOfTheGradientAndItsAdjoint() {
        try (PeriodicGrid canvas = new PeriodicGrid(21, 13, 2)) {
            float[] x = noise(canvas, new Random(1));
            float[] across = canvas.blank();
            float[] down = canvas.blank();
            float[] direct = canvas.blank();
            canvas.gradient(x, across, down);
            canvas.gradientAdjoint(across, down, direct);

            canvas.fourier().forward(x, x);
            Vectors.multiply(x, canvas.laplacian());
            canvas.fourier().inverse(x, x);

            assertThat(x).containsExactly(direct, within(1e-4f));
        }
    }

    private static float[] noise(PeriodicGrid canvas, Random random) {
        float[] samples = canvas.blank();
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) random.nextGaussian();
        }
        return samples;
    }
}
