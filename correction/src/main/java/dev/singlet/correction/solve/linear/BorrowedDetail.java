package dev.singlet.correction.solve.linear;

import dev.singlet.correction.estimate.TileSpectrum;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Torus;
import dev.singlet.imaging.numerics.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Puts a {@link WienerFilter}'s two parts together. The filter knows one hue and one contrast for a whole tile, so the
 * detail that it adds to each channel's own gentle estimate is given the hue of its place, and kept only as far as it stands
 * out from its noise there. One thread uses it at a time.
 */
final class BorrowedDetail {
    /** Added to the light, over its mean, so that a strong colour does not magnify the noise of a channel in which it is dark. */
    private static final float DARK = 0.3f;

    /** Detail is halved where its power is this many times its noise's. */
    private static final float GRAIN = 3;

    /** Powers are averaged over about five pixels. */
    private static final int SMOOTHING = 2;

    private final TileSpectrum tile;
    private final Torus torus;

    /** White noise of unit power, which shows how much of the photo's a filter lets through. */
    private final Spectrum[] white;

    private final Spectrum[] noise;
    private final Spectrum[] work;
    private final Spectrum[] ownSpectra;
    private final Spectrum[] detailSpectra;
    private final float[][] own;
    private final float[][] around;
    private final float[][] detail;
    private final float[] lender;
    private final float[] power;

    private final float[] hue;

    BorrowedDetail(TileSpectrum tile) {
        this.tile = tile;
        int channels = tile.channels();
        int length = tile.fourier().length();
        torus = new Torus(tile.fourier().side());
        white = Spectrum.several(channels, length);
        var random = new SplittableRandom(0);
        for (Spectrum spectrum : white) {
            for (int i = 0; i < length; i++) {
                (random.nextBoolean() ? spectrum.real() : spectrum.imaginary())[i] = random.nextBoolean() ? 1 : -1;
            }
        }
        noise = Spectrum.several(channels, length);
        work = Spectrum.several(channels + 1, length);
        ownSpectra = Spectrum.several(channels, length);
        detailSpectra = Spectrum.several(channels, length);
        own = new float[channels][torus.length()];
        around = new float[channels][torus.length()];
        detail = new float[channels][torus.length()];
        lender = new float[torus.length()];
        power = new float[torus.length()];
        hue = new float[torus.length()];
    }

    /** The variance of the noise in a filter's detail, summed over the channels, at the tile's mean light. */
    float noiseOf(WienerFilter filter) {
        for (int c = 0; c < noise.length; c++) {
            noise[c].set((float) Math.sqrt(tile.noiseVariance(c)), white[c]);
        }
        filter.apply(noise, work, ownSpectra, detailSpectra);
        float[] sum = work[0].real();
        Arrays.fill(sum, 0);
        for (int c = 0; c < noise.length; c++) {
            detailSpectra[c].addPowerTo(sum, tile.hue(c));
        }
        return Vectors.sampledMean(sum);
    }

    /** Filters the tile; the variance is the filter's {@link #noiseOf}. */
    void apply(WienerFilter filter, float noiseVariance) {
        filter.apply(tile.light(), work, ownSpectra, detailSpectra);
        Arrays.fill(lender, 0);
        Arrays.fill(power, 0);

        for (int c = 0; c < own.length; c++) {
            tile.toPicture(c, ownSpectra[c], own[c]);
            tile.fourier().inverse(detailSpectra[c], detail[c]);
            System.arraycopy(own[c], 0, around[c], 0, hue.length);
            torus.smooth(around[c], SMOOTHING);
            Vectors.add(lender, filter.lends(c), around[c]);
            Vectors.affine(hue, tile.hue(c), detail[c], 0);
            Vectors.addProduct(power, hue, detail[c]);
        }
        torus.smooth(power, SMOOTHING);

        Vectors.lift(lender, DARK);
        keep(power, lender, GRAIN * noiseVariance + Float.MIN_NORMAL / DARK);
    }

    /** Replaces each power by the share of the detail that is kept, over the lender's light. */
    private static void keep(float[] power, float[] lender, float noise) {
        for (int i = 0; i < power.length; i++) {
            power[i] = power[i] / ((power[i] + noise * lender[i]) * lender[i]);
        }
    }

    /** A channel of the last filter's candidate. It may be changed, and is asked for once. */
    float[] light(int c) {
        borrow(own[c], around[c], power, detail[c], tile.hue(c));
        return own[c];
    }

    private static void borrow(float[] own, float[] around, float[] kept, float[] detail, float light) {
        for (int i = 0; i < own.length; i++) {
            own[i] = light * (own[i] + (0.5f * (around[i] + Math.abs(around[i])) + DARK) * kept[i] * detail[i]);
        }
    }
}
