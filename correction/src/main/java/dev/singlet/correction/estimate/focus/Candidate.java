package dev.singlet.correction.estimate.focus;

import dev.singlet.correction.forward.Sampling;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import java.util.List;

/**
 * A blur that a window may have gone through: each channel's transfer function along a {@link FrequencyBand}.
 *
 * @param power its squared magnitude
 * @param variance how far it may be off, squared
 */
record Candidate(float[][] real, float[][] imaginary, float[][] power, float[][] variance) {
    /** What a few thousand rays, a reduced frame and the fit leave uncertain: a share of the power, and a floor. */
    private static final float RELATIVE_ERROR = 0.005f;

    private static final float FLOOR = 3e-5f;

    /** The floor doubles at this squared error. */
    private static final float USUAL_ERROR = 2.5e-3f;

    /** About this share of the colour that a lossy file samples outlasts its quantisation, give or take as much. */
    private static final float COLOUR_QUANTISED = 0.75f;

    /** A blur of no known shape may be off by this share of its power. */
    private static final float SHAPELESS_ERROR = 0.02f;

    private Candidate(int channels, int count) {
        this(
                new float[channels][count],
                new float[channels][count],
                new float[channels][count],
                new float[channels][count]);
    }

    /** From each channel's PSF, which may be off by this share. */
    static Candidate of(PhotoWindows photo, List<Kernel> psfs, double error, Fourier fourier) {
        FrequencyBand band = photo.band;
        Candidate blur = new Candidate(psfs.size(), band.count);
        float unexplained = (float) (error * error);
        float[] spectrum = new float[band.side * band.side];
        for (int c = 0; c < psfs.size(); c++) {
            band.readLeaking(
                    fourier.transfer(psfs.get(c).plane(), spectrum), blur.real[c], blur.imaginary[c], blur.variance[c]);
        }
        photo.colourKept.ifPresent(kept -> {
            blur.compress(blur.real, kept);
            blur.compress(blur.imaginary, kept);
        });
        for (int c = 0; c < psfs.size(); c++) {
            Vectors.addProduct(blur.power[c], blur.real[c], blur.real[c]);
            Vectors.addProduct(blur.power[c], blur.imaginary[c], blur.imaginary[c]);
            Vectors.affine(blur.variance[c], 1, blur.variance[c], FLOOR * (1 + unexplained / USUAL_ERROR));
            Vectors.add(blur.variance[c], RELATIVE_ERROR + unexplained, blur.power[c]);
        }
        return blur;
    }

    /** A lossy file keeps luma, and an uncertain part of each channel's difference from it. */
    private void compress(float[][] part, float[] kept) {
        float[] luma = new float[kept.length];
        for (int c = 0; c < part.length; c++) {
            Vectors.add(luma, Sampling.COMPRESSED.lends(c), part[c]);
        }
        for (int c = 0; c < part.length; c++) {
            Vectors.add(part[c], -1, luma);
            Vectors.multiply(part[c], kept);
            Vectors.scale(part[c], COLOUR_QUANTISED);
            Vectors.addProduct(variance[c], part[c], part[c]);
            Vectors.add(part[c], 1, luma);
        }
    }

    /** A soft blur of no particular lens, with no zeros and no colour shift; it falls like the envelope of a disc of this radius. */
    static Candidate shapeless(FrequencyBand band, int channels, double radius) {
        Candidate soft = new Candidate(channels, band.count);
        for (int c = 0; c < channels; c++) {
            soft.real[c] = band.radial(frequency -> Math.pow(1 + Math.pow(5 * radius * frequency, 2), -0.75));
            Vectors.addProduct(soft.power[c], soft.real[c], soft.real[c]);
            Vectors.affine(soft.variance[c], SHAPELESS_ERROR, soft.power[c], FLOOR / 3);
        }
        return soft;
    }
}
