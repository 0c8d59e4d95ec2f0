package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.numerics.Vectors;
import java.util.Arrays;

/**
 * How well a blur explains a window, after Trouvé et al., "Passive depth estimation using chromatic aberration and a
 * depth from defocus approach" (2013). At each frequency the channels y are Gaussian with covariance
 *
 * <pre>s S(f) (k∘h)(k∘h)ᴴ + D,   D = diag(t S(f) |k|² + s S(f) h² variance + noise)</pre>
 *
 * <p>where k is the blur, h the window's hue and S the spectrum of a sharp scene. The contrast of brightness, s, is
 * fitted for each direction, and that of colour, t, and the slope of S for the window. Rank one plus a diagonal inverts in closed form.
 * One thread uses it at a time.
 */
final class WindowLikelihood {
    /** Colour's contrast against that of brightness: to start from, at least and at most. */
    private static final float USUAL_COLOUR = 0.03f;

    private static final float LEAST_COLOUR = 0.003f;
    private static final float MOST_COLOUR = 1;

    /** A channel that is dark in the window's mean colour still has this share of the others' detail in colour. */
    private static final float DARK_CHANNEL = 0.3f;

    /** No direction counts as having less than this share of the mean contrast: the window leaks. */
    private static final float LEAST_SECTOR = 0.02f;

    /** Colour holds less fine detail than brightness: its power falls faster, by this exponent. */
    private static final double COLOUR_SLOPE = 0.7;

    /** The contrasts are refitted this many times; the likelihood is flat near their best. */
    private static final int ROUNDS = 2;

    /** A scene's spectrum may fall faster or slower than usual: in so many steps of this much of the exponent. */
    private static final int TILTS = 8;

    private static final double TILT_STEP = 0.125;

    /** The cost of an exponent that is off by 1. It is all that tells a soft scene from a blurred one where no zero shows. */
    private static final double TILT_COST = 40;

    /** By tilt, from the flattest. */
    private final float[][] scenes = new float[2 * TILTS + 1][];

    private final float[] logFrequency;
    private int tilt;
    private final float[] scene;
    private final float[] colourScene;
    private final float[][] precision;
    private final float[] signal;
    private final float[] colour;
    private final float[] gain;
    private final float[] real;
    private final float[] imaginary;
    private final float[] seen;
    private final float[] expected;
    private final float[] work;
    private final float[] half;
    private final float[] contrast = new float[FrequencyBand.SECTORS];
    private final float[] seenSums = new float[FrequencyBand.SECTORS];
    private final float[] expectedSums = new float[FrequencyBand.SECTORS];
    private float colourShare;

    WindowLikelihood(PhotoWindows photo) {
        int count = photo.band.count;
        scene = photo.scene;

        colourScene = photo.band.falling(COLOUR_SLOPE);
        logFrequency = photo.band.logFrequency;
        for (int i = 0; i < scenes.length; i++) {
            scenes[i] = photo.band.falling((i - TILTS) * TILT_STEP);
            Vectors.multiply(scenes[i], scene);
        }
        precision = new float[photo.channels()][count];
        signal = new float[count];
        colour = new float[count];
        gain = new float[count];
        real = new float[count];
        imaginary = new float[count];
        seen = new float[count];
        expected = new float[count];
        work = new float[count];
        half = new float[count];
    }

    /** The negative logarithm of the likelihood, up to a constant of the window's. */
    double cost(PhotoWindows.Window window, Candidate blur) {
        guessContrast(window, blur);
        for (int round = 0; round < ROUNDS; round++) {
            invert(window, blur);
            refitContrast(window, blur);
        }
        invert(window, blur);
        // det = (1 + s S gain) / Π precision, here against the noise's own, as an eighth root that floats can multiply.
        root(signal, gain, expected);
        Arrays.fill(seen, 0);
        for (int c = 0; c < precision.length; c++) {
            shrink(expected, precision[c], window.noise()[c]);
            addMisfit(
                    seen,
                    precision[c],
                    window.real()[c],
                    window.imaginary()[c],
                    window.hue()[c],
                    blur.real()[c],
                    blur.imaginary()[c],
                    real,
                    imaginary);
        }
        addPrior(seen, real, imaginary, signal);
        return total(seen) + 8 * logOfProduct(expected) + TILT_COST * Math.pow(tilt * TILT_STEP, 2);
    }

    /** A first contrast for each direction, from the power in the photo where the blur lets enough through. */
    private void guessContrast(PhotoWindows.Window window, Candidate blur) {
        Arrays.fill(seen, 0);
        Arrays.fill(expected, 0);
        for (int c = 0; c < precision.length; c++) {
            Vectors.addProduct(seen, window.real()[c], window.real()[c]);
            Vectors.addProduct(seen, window.imaginary()[c], window.imaginary()[c]);
            Vectors.add(seen, -1, window.noise()[c]);
            Vectors.add(expected, window.hue()[c] * window.hue()[c], blur.power()[c]);
            Vectors.add(expected, window.hue()[c] * window.hue()[c], blur.variance()[c]);
        }
        weighByClarity(seen, expected, scene, 0.01f * precision.length);
        sumBySector(seen, seenSums);
        sumBySector(expected, expectedSums);
        for (int sector = 0; sector < contrast.length; sector++) {
            contrast[sector] = Math.max(
                    seenSums[sector] / expectedSums[sector], 0.01f * window.noise()[0][sector] / scene[sector]);
        }
        colourShare = USUAL_COLOUR;
        tilt = 0;
    }

    private static void weighByClarity(float[] seen, float[] passed, float[] scene, float faint) {
        for (int i = 0; i < seen.length; i++) {
            float weight = passed[i] / (passed[i] * passed[i] + faint * faint);
            seen[i] *= weight / scene[i];
            passed[i] *= weight;
        }
    }

    /** Leaves 1 / D in {@code precision}, Σ |k h|² / D in {@code gain}, and the scene's likeliest brightness. */
    private void invert(PhotoWindows.Window window, Candidate blur) {
        float mean = 0;
        for (float each : contrast) {
            mean += each / contrast.length;
        }
        for (int sector = 0; sector < contrast.length; sector++) {
            signal[sector] = contrast[sector] + LEAST_SECTOR * mean;
        }
        for (int filled = contrast.length; filled < signal.length; filled *= 2) {
            System.arraycopy(signal, 0, signal, filled, Math.min(filled, signal.length - filled));
        }
        Vectors.multiply(signal, scenes[TILTS + tilt]);
        Vectors.affine(colour, colourShare, signal, 0);
        Vectors.multiply(colour, colourScene);
        Arrays.fill(gain, 0);
        Arrays.fill(real, 0);
        Arrays.fill(imaginary, 0);
        for (int c = 0; c < precision.length; c++) {
            float hue = window.hue()[c];
            setPrecision(
                    precision[c],
                    colour,
                    hue * hue + DARK_CHANNEL,
                    blur.power()[c],
                    signal,
                    hue * hue,
                    blur.variance()[c],
                    window.noise()[c]);
            Vectors.affine(work, hue, precision[c], 0);
            addTriple(gain, hue, work, blur.power()[c]);
            addMatch(real, work, blur.real()[c], window.real()[c], 1, blur.imaginary()[c], window.imaginary()[c]);
            addMatch(imaginary, work, blur.real()[c], window.imaginary()[c], -1, blur.imaginary()[c], window.real()[c]);
        }
        setShrinkage(work, signal, gain);
        Vectors.multiply(real, work);
        Vectors.multiply(imaginary, work);
    }

    /** MacKay's update: each contrast is scaled by the power that was seen over the power that was expected. */
    private void refitContrast(PhotoWindows.Window window, Candidate blur) {
        Arrays.fill(seen, 0);
        addPrior(seen, real, imaginary, signal);
        Arrays.fill(expected, 0);
        Vectors.addProduct(expected, work, gain);
        sumBySector(seen, seenSums);
        sumBySector(expected, expectedSums);
        float before = 0;
        float after = 0;
        for (int sector = 0; sector < contrast.length; sector++) {
            before += contrast[sector];
            contrast[sector] *= (seenSums[sector] + 0.1f) / (expectedSums[sector] + 0.1f);
            after += contrast[sector];
        }
        refitTilt();
        if (precision.length == 1) {
            return;
        }
        Arrays.fill(seen, 0);
        Arrays.fill(expected, 0);
        for (int c = 0; c < precision.length; c++) {
            float hue = window.hue()[c];
            Arrays.fill(half, 0);
            addMisfit(
                    half,
                    precision[c],
                    window.real()[c],
                    window.imaginary()[c],
                    hue,
                    blur.real()[c],
                    blur.imaginary()[c],
                    real,
                    imaginary);
            Arrays.fill(gain, 0);
            Vectors.addProduct(gain, precision[c], blur.power()[c]);
            addTriple(seen, hue * hue + DARK_CHANNEL, gain, half);
            addUnexplained(expected, hue * hue + DARK_CHANNEL, gain, hue * hue, work);
        }
        Vectors.multiply(seen, colour);
        Vectors.multiply(expected, colour);
        float change = (float) ((total(seen) + 0.1) / (total(expected) + 0.1));
        colourShare = Math.max(LEAST_COLOUR, Math.min(MOST_COLOUR, colourShare * change * before / after));
    }

    /** Tilts the spectrum until the power that is expected has the centroid of that which was seen. */
    private void refitTilt() {
        double allSeen = 0.1;
        double allExpected = 0.1;
        for (int sector = 0; sector < contrast.length; sector++) {
            allSeen += seenSums[sector];
            allExpected += expectedSums[sector];
        }
        Vectors.multiply(expected, logFrequency);
        Vectors.multiply(seen, logFrequency);
        double middle = total(expected) / allExpected;
        double shift = total(seen) / allSeen - middle;
        Vectors.multiply(expected, logFrequency);
        double spread = Math.max(0, total(expected) - allExpected * middle * middle);
        double steeper = -(allExpected * shift + 2 * TILT_COST * tilt * TILT_STEP) / (spread + 2 * TILT_COST);
        int next = Math.max(-TILTS, Math.min(TILTS, tilt + (int) Math.round(steeper / TILT_STEP)));
        Vectors.scale(contrast, (float) Math.exp((next - tilt) * TILT_STEP * middle));
        tilt = next;
    }

    private static void setPrecision(
            float[] to,
            float[] colour,
            float colourFactor,
            float[] power,
            float[] signal,
            float signalFactor,
            float[] variance,
            float[] noise) {
        for (int i = 0; i < to.length; i++) {
            to[i] = colourFactor * colour[i] * power[i] + noise[i];
        }
        addTriple(to, signalFactor, signal, variance);
        Vectors.invert(to);
    }

    private static void addTriple(float[] to, float factor, float[] a, float[] b) {
        for (int i = 0; i < to.length; i++) {
            to[i] += factor * a[i] * b[i];
        }
    }

    private static void addMatch(float[] to, float[] weight, float[] a, float[] b, float sign, float[] c, float[] d) {
        for (int i = 0; i < to.length; i++) {
            to[i] += weight[i] * (a[i] * b[i] + sign * c[i] * d[i]);
        }
    }

    private static void setShrinkage(float[] to, float[] signal, float[] gain) {
        for (int i = 0; i < to.length; i++) {
            to[i] = signal[i] / (1 + signal[i] * gain[i]);
        }
    }

    private static void addUnexplained(float[] to, float factor, float[] gain, float hueSquared, float[] shrinkage) {
        for (int i = 0; i < to.length; i++) {
            to[i] += factor * gain[i] * Math.abs(1 - hueSquared * gain[i] * shrinkage[i]);
        }
    }

    /** Adds |y − h k x|² / D. */
    private static void addMisfit(
            float[] to,
            float[] precision,
            float[] yr,
            float[] yi,
            float hue,
            float[] kr,
            float[] ki,
            float[] xr,
            float[] xi) {
        addSquare(to, precision, yr, hue, kr, xr, -hue, ki, xi);
        addSquare(to, precision, yi, hue, kr, xi, hue, ki, xr);
    }

    private static void addSquare(
            float[] to,
            float[] weight,
            float[] y,
            float first,
            float[] a,
            float[] b,
            float second,
            float[] c,
            float[] d) {
        for (int i = 0; i < to.length; i++) {
            float miss = y[i] - first * a[i] * b[i] - second * c[i] * d[i];
            to[i] += weight[i] * miss * miss;
        }
    }

    private static void addPrior(float[] to, float[] real, float[] imaginary, float[] signal) {
        for (int i = 0; i < to.length; i++) {
            to[i] += (real[i] * real[i] + imaginary[i] * imaginary[i]) / signal[i];
        }
    }

    private static void root(float[] signal, float[] gain, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = (float) Math.sqrt((float) Math.sqrt((float) Math.sqrt(1 + signal[i] * gain[i])));
        }
    }

    private static void shrink(float[] to, float[] precision, float[] noise) {
        for (int i = 0; i < to.length; i++) {
            to[i] /= (float) Math.sqrt((float) Math.sqrt((float) Math.sqrt(precision[i] * noise[i])));
        }
    }

    private static double logOfProduct(float[] factors) {
        double sum = 0;
        for (int start = 0; start < factors.length; start += 32) {
            double even = 1;
            double odd = 1;
            for (int i = start; i < start + 32; i += 2) {
                even *= factors[i];
                odd *= factors[i + 1];
            }
            sum += Math.log(even * odd);
        }
        return sum;
    }

    private double total(float[] values) {
        sumBySector(values, seenSums);
        double total = 0;
        for (float sum : seenSums) {
            total += sum;
        }
        return total;
    }

    private static void sumBySector(float[] values, float[] sums) {
        for (int sector = 0; sector < sums.length; sector += 4) {
            float a = 0;
            float b = 0;
            float c = 0;
            float d = 0;
            for (int i = sector; i < values.length; i += FrequencyBand.SECTORS) {
                a += values[i];
                b += values[i + 1];
                c += values[i + 2];
                d += values[i + 3];
            }
            sums[sector] = a;
            sums[sector + 1] = b;
            sums[sector + 2] = c;
            sums[sector + 3] = d;
        }
    }
}
