package dev.singlet.correction.estimate;

import static dev.singlet.imaging.numerics.Vectors.add;
import static dev.singlet.imaging.numerics.Vectors.affine;
import static dev.singlet.imaging.numerics.Vectors.lift;
import static dev.singlet.imaging.numerics.Vectors.multiply;
import static dev.singlet.imaging.numerics.Vectors.peak;
import static dev.singlet.imaging.numerics.Vectors.sampledMean;

import dev.singlet.imaging.numerics.Torus;

/**
 * The weights of the cross-channel solver for one tile, from its {@link ResidualVariance}.
 */
public final class DataWeights {
    /** What the profile and the user contribute. */
    public record Terms(double modelError, double strength) {}

    /**
     * The weights of one tile.
     *
     * @param prior the prior's weight at each pixel
     * @param data for each channel, about 1: more for the less noisy ones
     * @param stiffness the dual step size that suits these weights
     * @param noise the standard deviation at the tile's mean brightness
     */
    public record Weights(float[] prior, float[] data, float stiffness, float noise) {}

    /** The prior's weight for each unit of variance, at {@link #TYPICAL_NOISE}. */
    private static final double WEIGHT_PER_VARIANCE = 1.7;

    /** Variance over brightness of a good sensor at base ISO. */
    private static final double TYPICAL_NOISE = 3e-5;

    /** The best weight grows a little more slowly than the variance, from ISO 100 to 1600. */
    private static final double NOISE_EXPONENT = 0.82;

    /** What is left in a tile of the guesswork under its clipped pixels. */
    private static final double CLIPPING_VARIANCE = 3e-5;

    /** The dual step size against the mean weight; half or twice this converges a little more slowly. */
    private static final float STIFFNESS = 20;

    /** Where even the sharpest channel is softer than this, a disc 22 pixels wide, false colour needs a larger step. */
    private static final float WIDE_BLUR = 0.0025f;

    /** Nothing counts as darker than this, since flare and rounding lie under any shadow. */
    private static final float DEEP_SHADOW = 0.004f;

    /** Added to a channel's mean, so that a dark channel or tile does not get an extreme weight. */
    private static final float SHADOW = 0.025f;

    /** The share of the prior that is left for a perfect lens. */
    private static final double LEAST_NEED = 0.03;

    /**
     * The dual step suits the gradients of a scene, which grow with the root of the light. A tile of nothing but noise has
     * far smaller ones, and with that step the prior would not take hold in the iterations that there are.
     */
    private static final float EMPTY_STIFFNESS = 0.9f;

    /** Emptiness is judged from every so many samples, each against one this many pixels up and to the left. */
    private static final int PROBE_STRIDE = 29;

    private static final int APART = 6;

    private final Terms terms;
    private final Torus torus;
    private final float[] taper;
    private final float[] work;

    public DataWeights(Terms terms, Torus torus, float[] taper) {
        this.terms = terms;
        this.torus = torus;
        this.taper = taper;
        work = new float[torus.length()];
    }

    /**
     * The weights for a tile's light, by channel.
     *
     * @param clippedShare of the tile's samples
     * @param sharpness for each channel, the mean of |K|² over all frequencies: 1 for a perfect lens, which leaves the prior nothing to do
     */
    public Weights of(float[][] light, NoiseModel noise, double clippedShare, float[] sharpness) {
        int channels = light.length;
        float[] variance = ResidualVariance.ofBlur(light, torus.side(), torus.side(), terms.modelError())
                .samples();
        affine(variance, 1, variance, (float) (CLIPPING_VARIANCE * Math.sqrt(clippedShare)));
        float error = sampledMean(variance);
        float[] data = new float[channels];
        float brightness = 0;
        float typical = 0;
        float softest = 1;
        for (int c = 0; c < channels; c++) {
            NoiseModel.Channel channel = noise.channel(c);
            System.arraycopy(light[c], 0, work, 0, work.length);
            lift(work, DEEP_SHADOW);
            float level = sampledMean(work) + SHADOW;
            brightness += level / channels;
            data[c] = (float) channel.variance(level) + error;
            typical += data[c] / channels;
            softest = Math.min(softest, sharpness[c]);
            affine(work, (float) channel.slope(), work, (float) channel.floor());
            add(variance, 1f / channels, work);
        }
        for (int c = 0; c < channels; c++) {
            data[c] = typical / data[c];
        }
        torus.smooth(variance, 1);
        float meanVariance = sampledMean(variance);
        double weight = WEIGHT_PER_VARIANCE * Math.pow(meanVariance / brightness / TYPICAL_NOISE, NOISE_EXPONENT - 1);
        affine(variance, (float) (weight * Math.max(LEAST_NEED, 1 - softest) / terms.strength()), variance, 0);
        float stiffness = STIFFNESS * sampledMean(variance) / brightness * Math.max(1, WIDE_BLUR / peak(sharpness));
        stiffness *= 1 + EMPTY_STIFFNESS * (float) (Math.sqrt(brightness) * emptiness(light, noise));
        multiply(variance, taper);
        return new Weights(variance, data, stiffness, (float) Math.sqrt(Math.max(0, meanVariance - error)));
    }

    /** The share of a tile's variation that is noise, over the size of that variation. */
    private double emptiness(float[][] light, NoiseModel noise) {
        int apart = APART * (torus.side() + 1);
        double steps = 0;
        double expected = 0;
        int count = 0;
        for (int c = 0; c < light.length; c++) {
            NoiseModel.Channel channel = noise.channel(c);
            for (int i = apart; i < torus.length(); i += PROBE_STRIDE) {
                float step = light[c][i] - light[c][i - apart];
                steps += step * step / 2;
                expected += channel.variance(light[c][i]);
                count++;
            }
        }
        double variation = Math.max(steps, expected);
        return variation > 0 ? expected / variation / Math.sqrt(variation / count) : 0;
    }
}
