package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.numerics.Vectors;
import java.util.function.ToDoubleBiFunction;

/**
 * A blur that a window may have gone through: each channel's transfer function along a {@link FrequencyBand}.
 *
 * @param power its squared magnitude
 * @param variance how far it may be off, squared
 */
record Candidate(float[][] real, float[][] imaginary, float[][] power, float[][] variance) {
    /** A blur of no known shape may be off by this share of its power. */
    private static final float SHAPELESS = 0.02f;

    private static final float FLOOR = 1e-5f;

    Candidate(int channels, int count) {
        this(
                new float[channels][count],
                new float[channels][count],
                new float[channels][count],
                new float[channels][count]);
    }

    /**
     * A soft blur of no particular lens, with no zeros and no colour shift; it falls like a disc's envelope. A lens that
     * explains a window no better than one of these does has no business dividing by its own zeros there.
     *
     * @param radii for each channel, in the band's pixels
     */
    static Candidate shapeless(FrequencyBand band, double[] radii) {
        return radial(band, radii.length, (c, frequency) -> Math.pow(1 + Math.pow(5 * radii[c] * frequency, 2), -0.75));
    }

    /** From a real gain for each channel and frequency. */
    static Candidate radial(FrequencyBand band, int channels, ToDoubleBiFunction<Integer, Double> gain) {
        Candidate soft = new Candidate(channels, band.count);
        for (int c = 0; c < channels; c++) {
            int channel = c;
            soft.real[c] = band.radial(frequency -> gain.applyAsDouble(channel, frequency));
            Vectors.addProduct(soft.power[c], soft.real[c], soft.real[c]);
            Vectors.affine(soft.variance[c], SHAPELESS, soft.power[c], FLOOR);
        }
        return soft;
    }

    /** This blur, and then a {@link #shapeless} one. */
    Candidate followedBy(Candidate soft) {
        Candidate both = new Candidate(real.length, real[0].length);
        for (int c = 0; c < real.length; c++) {
            Vectors.addProduct(both.real[c], real[c], soft.real[c]);
            Vectors.addProduct(both.imaginary[c], imaginary[c], soft.real[c]);
            Vectors.addProduct(both.power[c], power[c], soft.power[c]);
            Vectors.addProduct(both.variance[c], variance[c], soft.power[c]);
            Vectors.affine(both.variance[c], 1, both.variance[c], FLOOR);
        }
        return both;
    }
}
