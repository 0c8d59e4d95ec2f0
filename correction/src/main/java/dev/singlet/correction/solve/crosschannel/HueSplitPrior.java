package dev.singlet.correction.solve.crosschannel;

import static dev.singlet.imaging.numerics.Vectors.add;
import static dev.singlet.imaging.numerics.Vectors.addProduct;
import static dev.singlet.imaging.numerics.Vectors.affine;
import static dev.singlet.imaging.numerics.Vectors.invert;
import static dev.singlet.imaging.numerics.Vectors.lift;
import static dev.singlet.imaging.numerics.Vectors.multiply;
import static dev.singlet.imaging.numerics.Vectors.root;
import static dev.singlet.imaging.numerics.Vectors.scale;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.imaging.numerics.Torus;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a sharp tile is expected to look like: few changes of brightness, and fewer of colour. See {@link Shrinkage}. */
final class HueSplitPrior implements Prior {

    /** Added to every channel before taking the hue, so that in the dark the channels match plain gradients. */
    private static final float DARK = 0.01f;

    /** The dual step size of the second derivatives, against that of the first. */
    private static final float SECOND_STIFFNESS = 0.5f;

    /** The weights of the four terms, against each other; the best PSNR on photos of everyday scenes. */
    private static final float BRIGHTNESS_SLOPE = 0.8f;

    private static final float BRIGHTNESS_CURVE = 0.4f;

    private static final float COLOUR_SLOPE = 4;

    private static final float COLOUR_CURVE = 1;

    /** That of the slope of brightness where there are no second derivatives. */
    private static final float BRIGHTNESS_ALONE = 1.45f;

    /** The factor on all weights until flat areas are known: between that of texture, 1, and that of a sky. */
    private static final float EVEN = 1.4f;

    /** Added to that factor in a perfectly flat area. Lowering it below 1 on edges lets noise through. */
    private static final float FLAT_BOOST = 2.5f;

    /** Visible slopes, from pixel to pixel, at which half of the boost is left. */
    private static final float FLAT_BRIGHTNESS = 0.025f;

    private static final float FLAT_COLOUR = 0.0125f;

    /** Flatness is judged over about five pixels. */
    private static final int FLAT_SMOOTHING = 2;

    /** A slope of up to this many times the noise may be nothing but noise, and counts as flat too. */
    private static final float GRAIN = 2;

    /** Light below this many times the noise takes its hue from about five pixels, or the hue would follow the noise. */
    private static final float MURKY = 12;

    private static final int HUE_SMOOTHING = 2;

    private final Torus torus;
    private final Bands bands;
    private final Derivatives derivatives;
    private final Shrinkage first;
    private final @Nullable Shrinkage second;

    private final float[][] hue;
    private final float[][][] bandHue;
    private final float[] gain;
    private final float[] brightness;
    private final float[] colour;
    private final float[] along;
    private final float[] slope;
    private float stiffness;
    private float noise;
    private float[] weight;
    private boolean afresh;

    HueSplitPrior(int channels, Torus torus) {
        this(channels, torus, true);
    }

    /**
     * With no second derivatives. They keep a smooth slope from becoming steps, which a start from a coarser scale does too. Without
     * them an iteration takes half the time, and the finest detail needs half as many.
     */
    static Prior ofSlopes(int channels, Torus torus) {
        return new HueSplitPrior(channels, torus, false);
    }

    private HueSplitPrior(int channels, Torus torus, boolean curved) {

        int length = torus.length();
        this.torus = torus;
        bands = Bands.of(torus.side());
        derivatives = new Derivatives(channels, bands, curved);
        first = new Shrinkage(channels, 2, bands);
        second = curved ? new Shrinkage(channels, 3, bands) : null;
        bandHue = new float[bands.count()][channels][bands.length()];
        hue = new float[channels][length];
        gain = new float[length];
        brightness = new float[length];
        colour = new float[length];
        along = new float[length];
        slope = new float[length];
        weight = new float[length];
    }

    /** Takes the hue from the estimate, and starts the dual variables afresh with even weights. */
    @Override
    public void restart(float[][] estimate, DataWeights.Weights weights) {
        weight = weights.prior();
        stiffness = weights.stiffness() * (second == null ? 1 + SECOND_STIFFNESS : 1);

        noise = weights.noise();
        findHue(estimate);
        Arrays.fill(brightness, EVEN);
        Arrays.fill(colour, EVEN);
        setLimits();
        afresh = true;
    }

    private void setLimits() {
        multiply(brightness, gain);
        multiply(brightness, weight);
        multiply(colour, gain);
        multiply(colour, weight);
        for (int band = 0; band < bands.count(); band++) {
            setLimit(brightness, band, second == null ? BRIGHTNESS_ALONE : BRIGHTNESS_SLOPE, first.brightnessLimit);
            setLimit(colour, band, COLOUR_SLOPE, first.colourLimit);
            if (second != null) {
                setLimit(brightness, band, BRIGHTNESS_CURVE / SECOND_STIFFNESS, second.brightnessLimit);
                setLimit(colour, band, COLOUR_CURVE / SECOND_STIFFNESS, second.colourLimit);
            }
        }
    }

    private void setLimit(float[] weights, int band, float factor, float[][] limit) {
        bands.read(weights, band, limit[band]);
        scale(limit[band], factor / stiffness);
    }

    /** Moves a smoothed channel back to the sharp one where it is well above {@code murky}. */
    private static void sharpenWhereClear(float[] smooth, float[] sharp, float murky) {
        for (int i = 0; i < smooth.length; i++) {
            float square = smooth[i] * smooth[i];
            smooth[i] += (sharp[i] - smooth[i]) * square / (square + murky * murky + Float.MIN_NORMAL);
        }
    }

    /** Also leaves in {@code gain} how much the eye magnifies a step at each pixel: 1 / √brightness. */
    private void findHue(float[][] estimate) {
        Arrays.fill(gain, 0);
        for (int c = 0; c < hue.length; c++) {
            System.arraycopy(estimate[c], 0, hue[c], 0, gain.length);
            torus.smooth(hue[c], HUE_SMOOTHING);
            sharpenWhereClear(hue[c], estimate[c], MURKY * noise);
            lift(hue[c], DARK);
            addProduct(gain, hue[c], hue[c]);
        }
        root(gain, gain);
        invert(gain);
        for (int c = 0; c < hue.length; c++) {
            multiply(hue[c], gain);
            for (int band = 0; band < bands.count(); band++) {
                bands.read(hue[c], band, bandHue[band][c]);
            }
        }
        affine(gain, (float) Math.sqrt(hue.length), gain, 0);
        root(gain, gain);
    }

    @Override
    public int adaptsAfter(int iterations) {
        return (second == null ? 1 : 2) * iterations / 3;
    }

    /**
     * Raises the weights where the estimate is flat, which keeps skies smooth without costing texture.
     */
    @Override
    public void adapt(float[][] estimate) {
        if (second == null) {
            // The start was too soft to tell the hue at an edge.
            findHue(estimate);
        }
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

    /** Replaces squared slopes by 1 + boost / (1 + (slope / flat)²). Flat is what the eye or the noise hides. */
    private void boostWhereBelow(float flat, float[] squares) {
        torus.smooth(squares, FLAT_SMOOTHING);
        float grain = GRAIN * noise;
        boost(squares, gain, hue.length * flat * flat, hue.length * grain * grain);
    }

    private static void boost(float[] squares, float[] gain, float visible, float grain) {
        for (int i = 0; i < squares.length; i++) {
            float flat = visible / (gain[i] * gain[i]) + grain;
            squares[i] = 1 + FLAT_BOOST * flat / (flat + Math.abs(squares[i]));
        }
    }

    @Override
    public void curvature(float[] laplacian, float[] curvature) {
        affine(curvature, second == null ? 0 : SECOND_STIFFNESS * stiffness, laplacian, stiffness);
        multiply(curvature, laplacian);
    }

    @Override
    public void step(float[][] estimate, float[][] force) {
        derivatives.thereAndBack(estimate, this::shrink, SECOND_STIFFNESS, -stiffness, force);
        afresh = false;
    }

    private void shrink(int band) {
        first.step(band, derivatives.first, bandHue[band], afresh);
        if (second != null) {
            second.step(band, derivatives.second, bandHue[band], afresh);
        }
    }
}
