package dev.singlet.correction.solve.linear;

import dev.singlet.correction.estimate.TileSpectrum;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;

/**
 * The best linear estimate of what a perfect lens would have drawn of a tile, for a scene that lies anywhere in one step's
 * range of depth. With k the lens's transfer functions, p the perfect one's and means taken over that range, it is
 *
 * <pre>mean(p (1 kᴴ + diag(colourShare · conj k))) · (mean(k kᴴ + diag(colourShare · |k|²)) + diag(noise / S))⁻¹ · photo</pre>
 *
 * So a channel that is sharp lends its detail to the others, and where the two lenses are alike the photo stays as it is,
 * zeros and all. One thread uses it at a time.
 */
final class WienerFilter {
    /** Rounding must not take a pivot to 0. */
    private static final float LEAST_PIVOT = 1e-7f;

    /** A channel by itself is filtered as if noise and error were this many times as strong. */
    private static final double GENTLE = 80;

    private final int channels;

    /** The Cholesky factor of the photo's covariance, below its diagonal, and the inverse of the diagonal. */
    private final Spectrum[][] lower;

    private final float[][] inverseDiagonal;

    /** By channel, mean(p conj k), conjugated. */
    private final Spectrum[] match;

    /** By channel, a gain: with {@code match}, the gentle filter that a channel would have by itself. */
    private final float[][] gentle;

    /** By channel, a gain: the colour share of the scene that it was made for. */
    private final float[][] colour;

    /** By channel, how much of the detail it lends; they sum to 1. */
    private final float[] lent;

    WienerFilter(int channels, int length) {
        this.channels = channels;
        lower = new Spectrum[channels][];
        Arrays.setAll(lower, c -> Spectrum.several(c, length));
        inverseDiagonal = new float[channels][length];
        match = Spectrum.several(channels, length);
        gentle = new float[channels][length];
        colour = new float[channels][length];
        lent = new float[channels];
    }

    /** Starts a new filter. */
    void clear() {
        for (int c = 0; c < channels; c++) {
            match[c].clear();
            Arrays.fill(inverseDiagonal[c], 0);
            Arrays.stream(lower[c]).forEach(Spectrum::clear);
        }
    }

    /** Takes in one depth with its share of the range. */
    void add(float share, Spectrum[] lens, Spectrum perfect) {
        for (int c = 0; c < channels; c++) {
            match[c].addConjugateProduct(share, lens[c], perfect);
            lens[c].addPowerTo(inverseDiagonal[c], share);
            for (int other = 0; other < c; other++) {
                lower[c][other].addConjugateProduct(share, lens[c], lens[other]);
            }
        }
    }

    /**
     * Ends the filter, for a scene like this tile's. Noise and error are divided by the strength.
     *
     * @param variation a gain: the variance of the transfer functions across the tile
     */
    void factor(TileSpectrum tile, double modelError, float[] variation, double strength, float[] work) {
        for (int c = 0; c < channels; c++) {
            float[] pivot = inverseDiagonal[c];
            System.arraycopy(tile.noise(c), 0, work, 0, work.length);
            TileSpectrum.addModelError(work, pivot, modelError);
            Vectors.reciprocal(gentle[c], pivot, (float) (GENTLE / strength), work);
            Vectors.add(work, 1, variation);
            System.arraycopy(tile.colourShare(c), 0, colour[c], 0, work.length);
            Vectors.addProduct(pivot, pivot, colour[c]);
            lent[c] = (float) tile.fourier().meanPower(match[c]) / tile.noiseVariance(c);
            Vectors.add(pivot, (float) (1 / strength), work);
            for (int other = 0; other < c; other++) {
                for (int earlier = 0; earlier < other; earlier++) {
                    lower[c][other].addConjugateProduct(-1, lower[c][earlier], lower[other][earlier]);
                }
                lower[c][other].multiply(inverseDiagonal[other]);
                lower[c][other].addPowerTo(pivot, -1);
            }
            Vectors.lift(pivot, LEAST_PIVOT);
            Vectors.root(pivot, pivot);
            Vectors.invert(pivot);
        }
        Vectors.scale(lent, 1 / ((float) new Plane(channels, 1, lent).sum() + Float.MIN_NORMAL));
    }

    /** Writes the estimate's spectra, by channel. The work needs one spectrum more than there are channels. */
    void apply(Spectrum[] light, Spectrum[] work, Spectrum[] own, Spectrum[] result) {
        for (int c = 0; c < channels; c++) {
            work[c].set(1, light[c]);
            for (int other = 0; other < c; other++) {
                work[c].addProduct(-1, lower[c][other], work[other]);
            }
            work[c].multiply(inverseDiagonal[c]);
        }
        Spectrum brightness = work[channels];
        brightness.clear();
        for (int c = channels - 1; c >= 0; c--) {
            for (int other = c + 1; other < channels; other++) {
                work[c].addConjugateProduct(-1, work[other], lower[other][c]);
            }
            work[c].multiply(inverseDiagonal[c]);
            result[c].setConjugateProduct(work[c], match[c]);
            brightness.add(1, result[c]);
        }
        for (int c = 0; c < channels; c++) {
            result[c].multiply(colour[c]);
            result[c].add(1, brightness);
            own[c].setConjugateProduct(light[c], match[c]);
            own[c].multiply(gentle[c]);
            result[c].add(-1, own[c]);
        }
    }

    /** The share of the detail that a channel lends. */
    float lends(int c) {
        return lent[c];
    }
}
