package dev.singlet.correction.blind.trajectory;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The squared difference between the logarithms of a {@link MeanSpectrum} and of |K|² + m(|f|), and its slope by each
 * weight of the kernel. Whatever depends only on |f|, or only on the direction of f, may be the scene's, and is left out.
 */
final class SpectrumMisfit {
    /** Frequencies in cycles per pixel. Those below the first are shading, and those above the second show the noise. */
    private static final double LOWEST = 1.9 / MeanSpectrum.SIDE;

    private static final double HIGHEST = 0.45;

    /** From this frequency on each counts less. The high ones are many, and fit only once the path is nearly right. */
    private static final double KNEE = 0.2;

    private static final int RINGS = MeanSpectrum.SIDE / 2;
    private static final int SECTORS = 16;

    /** m against the ring's mean of |K|²: what the window leaks into the valleys, and a multiple of noise over signal. */
    private static final double LEAKAGE = 0.25;

    private static final double NOISE_FILL = 0.7;

    /** A ring is taken to hold at least this share of signal. */
    private static final double LEAST_SIGNAL = 0.03;

    /** One place of the packed spectrum for each frequency that counts. */
    private final int[] places;

    private final int[] rings;
    private final int[] members = new int[RINGS];
    private final float[] weights;
    private final float[] logPower;
    private final double[] fills = new double[RINGS];

    /** An orthonormal basis of what the scene may have put into the weighted logarithm. */
    private final List<float[]> scene = new ArrayList<>();

    /** @param power a gain of the transform */
    SpectrumMisfit(float[] power, Fourier fourier) {

        float[] radii = fourier.gain(Math::hypot);
        float[] turns = fourier.gain((fx, fy) -> (Math.atan2(fy, fx) / Math.PI + 1) % 1);
        places = IntStream.range(0, power.length)
                .filter(i -> isRealPlace(i) && radii[i] > LOWEST && radii[i] < HIGHEST)
                .toArray();
        rings = Arrays.stream(places).map(i -> (int) (RINGS * radii[i])).toArray();
        Arrays.stream(rings).forEach(ring -> members[ring]++);
        weights = sampled(n -> 1 / Math.hypot(1, radii[places[n]] / KNEE));
        logPower = sampled(n -> Math.log(power[places[n]] + Float.MIN_NORMAL));
        double[] corners = IntStream.range(0, power.length)
                .filter(i -> radii[i] > HIGHEST)
                .mapToDouble(i -> power[i])
                .sorted()
                .toArray();
        double[] signal = Arrays.stream(ringMeans(logPower))
                .map(level -> Math.max(LEAST_SIGNAL, 1 - corners[corners.length / 2] / Math.exp(level)))
                .toArray();
        Arrays.setAll(fills, ring -> LEAKAGE + NOISE_FILL * (1 - signal[ring]) / signal[ring]);
        IntStream.range(0, RINGS).forEach(ring -> allow(n -> rings[n] == ring ? 1 : 0));
        IntStream.range(0, SECTORS)
                .forEach(sector -> allow(n -> signal[rings[n]]
                        * Math.max(0, 1 - Math.abs(Math.IEEEremainder(SECTORS * turns[places[n]] - sector, SECTORS)))));
    }

    /** The first column holds its pairs one below the other, and the other columns side by side. */
    private static boolean isRealPlace(int i) {
        return i % MeanSpectrum.SIDE == 0 ? i / MeanSpectrum.SIDE % 2 == 1 : i % 2 == 1;
    }

    private void allow(IntToDoubleFunction pattern) {
        float[] vector = sampled(n -> weights[n] * pattern.applyAsDouble(n));
        double before = Vectors.dot(vector, vector);
        dropScene(vector);
        double after = Vectors.dot(vector, vector);
        if (after > 1e-6 * before) {
            Vectors.scale(vector, (float) (1 / Math.sqrt(after)));
            scene.add(vector);
        }
    }

    private void dropScene(float[] vector) {
        for (float[] pattern : scene) {
            Vectors.add(vector, (float) -Vectors.dot(vector, pattern), pattern);
        }
    }

    /**
     * The misfit of a kernel.
     *
     * @param kernel on the transform's grid; it is replaced by a positive multiple of the slope
     */
    double withSlope(float[] kernel, Fourier fourier) {
        fourier.forward(kernel, kernel);
        float[] gain = fourier.power(kernel);
        float[] pattern = sampled(n -> gain[places[n]]);
        double[] level = ringMeans(pattern);
        float[] miss = new float[places.length];
        for (int n = 0; n < miss.length; n++) {
            pattern[n] += (float) (fills[rings[n]] * level[rings[n]]) + Float.MIN_NORMAL;
            miss[n] = weights[n] * ((float) Math.log(pattern[n]) - logPower[n]);
        }
        dropScene(miss);
        double misfit = Vectors.dot(miss, miss);
        for (int n = 0; n < miss.length; n++) {
            miss[n] *= weights[n] / pattern[n];
        }
        double[] pull = ringMeans(miss);
        Arrays.fill(gain, 0);
        for (int n = 0; n < miss.length; n++) {
            gain[places[n]] = (float) (miss[n] + fills[rings[n]] * pull[rings[n]]);
        }
        fourier.addPairs(gain);
        Vectors.multiply(kernel, gain);
        fourier.inverse(kernel, kernel);
        return misfit;
    }

    private double[] ringMeans(float[] values) {
        double[] means = new double[RINGS];
        for (int n = 0; n < values.length; n++) {
            means[rings[n]] += values[n];
        }
        Arrays.setAll(means, ring -> means[ring] / Math.max(1, members[ring]));
        return means;
    }

    private float[] sampled(IntToDoubleFunction value) {
        float[] samples = new float[places.length];
        for (int n = 0; n < samples.length; n++) {
            samples[n] = (float) value.applyAsDouble(n);
        }
        return samples;
    }
}
