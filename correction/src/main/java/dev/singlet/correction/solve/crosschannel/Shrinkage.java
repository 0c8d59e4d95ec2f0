package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.numerics.Vectors;
import java.util.Arrays;

/**
 * The dual step for one order of derivatives, over all channels at once.
 *
 * <p>At each pixel the derivatives v split into a part along the pixel's hue h, a unit vector, and the rest. The first
 * is a change of brightness, the second a change of colour, and the prior is
 *
 * <pre>brightnessLimit · |h·v| + colourLimit · |v − h (h·v)|</pre>
 *
 * The second term is the cross-channel prior: its square is Σ (h_l v_c − h_c v_l)² over all pairs of channels, but it
 * costs one term for each channel, not one for each pair. The dual variable u is v with each part clipped to its limit.
 */
final class Shrinkage {
    /** Over-relaxation; 1 is none and 2 the limit of stability. It saves about a third of the iterations. */
    static final float RELAXATION = 1.7f;

    private static final float TINY = 1e-20f;

    /** By band. */
    final float[][] brightnessLimit;

    final float[][] colourLimit;

    /** By band, channel and direction. */
    private final float[][][][] states;

    private final float[][] alongHue;
    private final float[] brightness;
    private final float[] colour;

    Shrinkage(int channels, int directions, Bands bands) {
        states = new float[bands.count()][channels][directions][bands.length()];
        brightnessLimit = new float[bands.count()][bands.length()];
        colourLimit = new float[bands.count()][bands.length()];
        alongHue = new float[directions][bands.length()];
        brightness = new float[bands.length()];
        colour = new float[bands.length()];
    }

    /**
     * Replaces one band's derivatives, by channel and direction, with their pull on the estimate.
     *
     * @param afresh whether to forget the earlier steps
     */
    void step(int band, float[][][] derivatives, float[][] hue, boolean afresh) {
        float[][][] state = states[band];
        Arrays.fill(colour, 0);
        Arrays.fill(brightness, 0);
        for (int k = 0; k < alongHue.length; k++) {
            Arrays.fill(alongHue[k], 0);
            for (int c = 0; c < hue.length; c++) {
                if (afresh) {
                    Arrays.fill(state[c][k], 0);
                }
                advance(state[c][k], derivatives[c][k], afresh ? 1 : RELAXATION, hue[c], alongHue[k], colour);
            }
            Vectors.addProduct(brightness, alongHue[k], alongHue[k]);
        }
        Vectors.add(colour, -1, brightness);
        shareWithin(colourLimit[band], colour);
        shareWithin(brightnessLimit[band], brightness);
        Vectors.add(brightness, -1, colour);
        for (int k = 0; k < alongHue.length; k++) {
            Vectors.multiply(alongHue[k], brightness);
            for (int c = 0; c < hue.length; c++) {
                reflect(state[c][k], derivatives[c][k], hue[c], alongHue[k], colour);
            }
        }
    }

    private static void advance(
            float[] state, float[] derivative, float relaxation, float[] hue, float[] along, float[] squares) {
        for (int i = 0; i < state.length; i++) {
            float v = state[i] + relaxation * derivative[i];
            state[i] = v;
            along[i] += hue[i] * v;
            squares[i] += v * v;
        }
    }

    /** Replaces a squared length by the share of it that lies within the limit. */
    private static void shareWithin(float[] limit, float[] squares) {
        for (int i = 0; i < squares.length; i++) {
            squares[i] = Math.min(1f, limit[i] / (float) Math.sqrt(Math.abs(squares[i]) + TINY));
        }
    }

    private static void reflect(float[] state, float[] derivative, float[] hue, float[] along, float[] colourShare) {
        for (int i = 0; i < state.length; i++) {
            float v = state[i];
            float u = colourShare[i] * v + hue[i] * along[i];
            derivative[i] += u + u - v;
            state[i] = (1 - RELAXATION) * v + RELAXATION * u;
        }
    }
}
