package dev.singlet.correction.crosschannel;

import static dev.singlet.correction.crosschannel.Vectors.add;
import static dev.singlet.correction.crosschannel.Vectors.addProduct;
import static dev.singlet.correction.crosschannel.Vectors.affine;
import static dev.singlet.correction.crosschannel.Vectors.invert;
import static dev.singlet.correction.crosschannel.Vectors.lift;
import static dev.singlet.correction.crosschannel.Vectors.multiply;
import static dev.singlet.correction.crosschannel.Vectors.root;

import java.util.Arrays;

/** What a sharp tile is expected to look like: few changes of brightness, and fewer of colour. See {@link Shrinkage}. */
final class Prior {
    /** Added to every channel before taking the hue, so that in the dark the channels match plain gradients. */
    private static final float DARK = 0.01f;

    /** The dual step size of the second derivatives, against that of the first. */
    private static final float SECOND_STIFFNESS = 0.5f;

    /** The weights of the four terms, against each other; the best PSNR on photos of everyday scenes. */
    private static final float BRIGHTNESS_SLOPE = 0.8f;

    private static final float BRIGHTNESS_CURVE = 0.4f;

    private static final float COLOUR_SLOPE = 4;

    private static final float COLOUR_CURVE = 1;

    /** The factor on all weights until flat areas are known: between that of texture, 1, and that of a sky. */
    private static final float EVEN = 1.4f;

    /** Added to that factor in a perfectly flat area. Lowering it below 1 on edges lets noise through. */
    private static final float FLAT_BOOST = 2.5f;

    /** Visible slopes, from pixel to pixel, at which half of the boost is left. */
    private static final float FLAT_BRIGHTNESS = 0.025f;

    private static final float FLAT_COLOUR = 0.0125f;

    /** Flatness is judged over about five pixels. */
    private static final int FLAT_SMOOTHING = 2;

    private final Torus torus;
    private final Derivatives derivatives;
    private final Shrinkage first;
    private final Shrinkage second;
    private final float[][] hue;
    private final float[] gain;
    private final float[] brightness;
    private final float[] colour;
    private final float[] along;
    private final float[] slope;
    private float stiffness;
    private float[] weight;

    Prior(int channels, Torus torus) {
        int length = torus.length();
        this.torus = torus;
        derivatives = new Derivatives(torus);
        first = new Shrinkage(channels, 2, length);
        second = new Shrinkage(channels, 3, length);
        hue = new float[channels][length];
        gain = new float[length];
        brightness = new float[length];
        colour = new float[length];
        along = new float[length];
        slope = new float[length];
        weight = new float[length];
    }

    /**
     * Takes the hue from the estimate, and starts the dual variables afresh with even weights.
     *
     * @param weight at each pixel, for a scene of brightness 1
     * @param stiffness the dual step size
     */
    void restart(float[][] estimate, float[] weight, float stiffness) {
        this.weight = weight;
        this.stiffness = stiffness;
        findHue(estimate);
        Arrays.fill(brightness, EVEN);
        Arrays.fill(colour, EVEN);
        setLimits();
        first.restart();
        second.restart();
    }

    private void setLimits() {
        multiply(brightness, gain);
        multiply(brightness, weight);
        multiply(colour, gain);
        multiply(colour, weight);
        affine(first.brightnessLimit, BRIGHTNESS_SLOPE / stiffness, brightness, 0);
        affine(first.colourLimit, COLOUR_SLOPE / stiffness, colour, 0);
        affine(second.brightnessLimit, BRIGHTNESS_CURVE / (SECOND_STIFFNESS * stiffness), brightness, 0);
        affine(second.colourLimit, COLOUR_CURVE / (SECOND_STIFFNESS * stiffness), colour, 0);
    }

    /** Also leaves in {@code gain} how much the eye magnifies a step at each pixel: 1 / √brightness. */
    private void findHue(float[][] estimate) {
        Arrays.fill(gain, 0);
        for (int c = 0; c < hue.length; c++) {
            System.arraycopy(estimate[c], 0, hue[c], 0, gain.length);
            lift(hue[c], DARK);
            addProduct(gain, hue[c], hue[c]);
        }
        root(gain, gain);
        invert(gain);
        for (float[] channel : hue) {
            multiply(channel, gain);
        }
        affine(gain, (float) Math.sqrt(hue.length), gain, 0);
        root(gain, gain);
    }

    /**
     * Raises the weights where the estimate is flat, which keeps skies smooth without costing texture. The estimate must
     * be sharp enough to show its fine detail.
     */
    void favourFlatness(float[][] estimate) {
        Arrays.fill(brightness, 0);
        Arrays.fill(colour, 0);
        for (int axis = 0; axis < 2; axis++) {
            Arrays.fill(along, 0);
            for (int c = 0; c < hue.length; c++) {
                torus.difference(estimate[c], 1 - axis, axis, 1, slope);
                addProduct(along, hue[c], slope);
                addProduct(colour, slope, slope);
            }
            addProduct(brightness, along, along);
        }
        add(colour, -1, brightness);
        boostWhereBelow(FLAT_BRIGHTNESS, brightness);
        boostWhereBelow(FLAT_COLOUR, colour);
        setLimits();
    }

    /** Replaces squared slopes by 1 + boost / (1 + (visible slope / flat)²). */
    private void boostWhereBelow(float flat, float[] squares) {
        torus.smooth(squares, FLAT_SMOOTHING);
        multiply(squares, gain);
        multiply(squares, gain);
        affine(squares, 1 / (flat * flat * hue.length), squares, 1);
        invert(squares);
        affine(squares, FLAT_BOOST, squares, 1);
    }

    /** Writes the gain that bounds the prior's curvature, given {@link Derivatives#laplacian} as a gain. */
    void curvature(float[] laplacian, float[] curvature) {
        affine(curvature, SECOND_STIFFNESS * stiffness, laplacian, stiffness);
        multiply(curvature, laplacian);
    }

    /** The dual step. */
    void step(float[][] estimate) {
        for (int c = 0; c < hue.length; c++) {
            derivatives.apply(estimate[c], first.derivatives[c], second.derivatives[c]);
        }
        first.step(hue);
        second.step(hue);
    }

    /** Writes the force on one channel, once after each {@link #step}. */
    void force(int channel, float[] force) {
        derivatives.adjoint(
                first.derivatives[channel], second.derivatives[channel], SECOND_STIFFNESS, -stiffness, force);
    }
}
