package dev.singlet.correction.estimate;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;

/**
 * The power spectrum of one channel in a window of the photo, beside what a PSF lets through. The model for it is
 *
 * <pre>power(f) = A(direction) · |f|^−α · (|K(f)|² + δ²) + noise</pre>
 *
 * where δ is the size of a white error in the transfer function K. Where K is weak or zero, only δ can explain power.
 */
final class WindowSpectrum {
    /** The model at its best A and α, for one δ. The variance is that of the white noise which would harm as much. */
    record Fit(double cost, double variance) {}

    /** From a texture as fine as noise to smooth shapes. Everyday scenes have about 2. */
    private static final double[] FALLS = {0, 1, 1.6, 2.2, 2.8, 3.4};

    /** Edges put their power into one direction, so each of this many has a level of its own. */
    private static final int SECTORS = 8;

    /** In cycles across the window. Below the first the taper leaks; the second keeps the cost down. */
    private static final int LOWEST = 3;

    private static final int HIGHEST = 30;

    /** In cycles a pixel: a mosaic's red and blue hold nothing finer. */
    private static final double FINEST = 0.25;

    /** A Hann taper spreads a frequency's power over its neighbours in these shares. */
    private static final double[] TAPER_SPREAD = {1 / 6.0, 2 / 3.0, 1 / 6.0};

    private static final int ROUNDS = 4;

    /** Noise passes this many times its mean power at 2% of the frequencies. A scene must at this share of them. */
    private static final double CLEAR = 4;

    private static final double CLEAR_SHARE = 0.15;

    /** By sector and frequency. */
    private final double[][] power = new double[SECTORS][];

    private final double[][] passed = new double[SECTORS][];

    /** |f|^−α, for each α. */
    private final double[][][] scenes = new double[FALLS.length][SECTORS][];

    private final double noise;

    /**
     * @param transfer the gain |K|²
     * @param density the share of the plane's samples that were measured; the rest are bilinear between them
     * @param noise the variance of one measured sample
     */
    WindowSpectrum(Plane plane, Region window, float[] transfer, double density, double noise, Fourier fourier) {
        this.noise = noise / density;
        int side = window.width();
        float[] spectrum = taperedCurvature(plane, window);
        fourier.forward(spectrum, spectrum);
        float[] measured = fourier.power(spectrum);
        int highest = (int) Math.min(HIGHEST, FINEST * side);
        double[][][] rows = new double[SECTORS][3][highest * highest];
        int[] counts = new int[SECTORS];
        // Neighbouring frequencies share most of their power, so every second one is left out.
        for (int v = -highest; v <= highest; v++) {
            for (int u = 2 + (v & 1); u <= highest; u += 2) {
                double radius = Math.hypot(u, v);
                if (radius >= LOWEST && radius <= highest) {
                    int sector = (int) (SECTORS * (Math.atan2(v, u) / Math.PI + 0.5));
                    double gain = gain(2 * Math.PI * u / side, 2 * Math.PI * v / side, density);
                    rows[sector][0][counts[sector]] = at(measured, side, u, v) / (gain * gain);
                    rows[sector][1][counts[sector]] = spread(transfer, side, u, v);
                    rows[sector][2][counts[sector]++] = radius;
                }
            }
        }
        for (int sector = 0; sector < SECTORS; sector++) {
            power[sector] = Arrays.copyOf(rows[sector][0], counts[sector]);
            passed[sector] = Arrays.copyOf(rows[sector][1], counts[sector]);
            for (int i = 0; i < FALLS.length; i++) {
                double fall = FALLS[i];
                scenes[i][sector] = Arrays.stream(rows[sector][2], 0, counts[sector])
                        .map(radius -> Math.pow(radius, -fall))
                        .toArray();
            }
        }
    }

    /** The Laplacian, whose spectrum is nearly level and so leaks little, under a taper that keeps its power. */
    private static float[] taperedCurvature(Plane plane, Region window) {
        int side = window.width();
        Plane light = plane.crop(window.grown(1));
        float[] taper = new float[side];
        for (int i = 0; i < side; i++) {
            taper[i] = (float) ((1 - Math.cos(2 * Math.PI * i / side)) / Math.sqrt(1.5 * side));
        }
        float[] curvature = new float[side * side];
        for (int y = 1; y <= side; y++) {
            for (int x = 1; x <= side; x++) {
                float round = light.at(x - 1, y) + light.at(x + 1, y) + light.at(x, y - 1) + light.at(x, y + 1);
                curvature[(y - 1) * side + x - 1] = taper[x - 1] * taper[y - 1] * (4 * light.at(x, y) - round);
            }
        }
        return curvature;
    }

    /** That of the Laplacian and of a mosaic's interpolation, at a frequency in radians. */
    private static double gain(double across, double down, double density) {
        double a = Math.cos(across);
        double b = Math.cos(down);
        return (4 - 2 * a - 2 * b) * (density == 1 ? 1 : density == 0.5 ? (2 + a + b) / 4 : (1 + a) * (1 + b) / 4);
    }

    /** A gain of {@link Fourier} at u > 0 cycles across and v down. */
    private static float at(float[] gain, int side, int u, int v) {
        return gain[Math.floorMod(v, side) * side + 2 * u];
    }

    private static double spread(float[] gain, int side, int u, int v) {
        double sum = 0;
        for (int i = 0; i < 9; i++) {
            sum += TAPER_SPREAD[i % 3] * TAPER_SPREAD[i / 3] * at(gain, side, u + i % 3 - 1, v + i / 3 - 1);
        }
        return sum;
    }

    /** Whether there is a scene here, and not only noise. */
    boolean showsDetail() {
        return Arrays.stream(power)
                        .flatMapToDouble(Arrays::stream)
                        .map(each -> each > CLEAR * noise ? 1 : 0)
                        .average()
                        .orElse(0)
                > CLEAR_SHARE;
    }

    /** The mean of |K|² over the frequencies that are looked at. */
    double meanPassed() {
        return Arrays.stream(passed).flatMapToDouble(Arrays::stream).average().orElse(1);
    }

    /** The cost is Whittle's negative log likelihood, Σ log model + power / model. */
    Fit fit(double squaredError) {
        Fit best = new Fit(Double.POSITIVE_INFINITY, 0);
        for (double[][] scene : scenes) {
            Fit fit = fit(scene, squaredError);
            best = fit.cost() < best.cost() ? fit : best;
        }
        return best;
    }

    /** An error harms most where a Wiener filter is half open, so those frequencies count most for the variance. */
    private Fit fit(double[][] scene, double squaredError) {
        double cost = 0;
        double harm = 0;
        double weights = Double.MIN_NORMAL;
        for (int sector = 0; sector < SECTORS; sector++) {
            double level = level(scene[sector], passed[sector], power[sector], squaredError);
            for (int i = 0; i < power[sector].length; i++) {
                double signal = level * scene[sector][i] * passed[sector][i];
                double error = level * scene[sector][i] * squaredError;
                double model = signal + error + noise;
                double weight = signal * (model - signal) / (model * model);
                cost += Math.log(model) + power[sector][i] / model;
                harm += weight * error;
                weights += weight;
            }
        }
        return new Fit(cost, harm / weights);
    }

    /** The likeliest A, by Fisher scoring. */
    private double level(double[] scene, double[] passed, double[] power, double squaredError) {
        double level = 0;
        for (int round = 0; round < ROUNDS; round++) {
            double sum = 0;
            double squares = Double.MIN_NORMAL;
            for (int i = 0; i < scene.length; i++) {
                double shape = scene[i] * (passed[i] + squaredError);
                double inverse = 1 / (round == 0 ? power[i] + noise : level * shape + noise);
                sum += shape * (power[i] - noise) * inverse * inverse;
                squares += shape * shape * inverse * inverse;
            }
            level = Math.max(0, sum / squares);
        }
        return level;
    }
}
