package dev.singlet.correction.estimate;

import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.forward.Sampling;
import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * One tile of a photo in the Fourier domain, with what a sharp scene is expected to be like there. Each channel is divided
 * by its mean light, so the scene is taken to be {@code brightness + colour[c]}, where brightness has the power S(f) and
 * each colour has {@code colourShare(c) · S(f)}. The transform wraps round, so the smooth part that makes the tile's edges jump is set aside (Moisan 2011).
 * One thread uses it at a time.
 */
public final class TileSpectrum implements AutoCloseable {
    /** The power of natural scenes falls with the frequency to this exponent. */
    public static final double SCENE_SLOPE = 2.3;

    /** Colour's power against that of brightness at a tenth of a cycle a pixel, and the exponent by which it falls faster. */
    private static final double COLOUR_SHARE = 0.025;

    private static final double COLOUR_SLOPE = 0.7;

    /** A channel that is dark in the tile's mean colour still has this share of the others' detail in colour. */
    private static final float DARK_CHANNEL = 0.3f;

    /** Flare and rounding lie under any shadow, so no channel counts as darker than this. */
    private static final float DARK = 0.003f;

    /** A scene's contrast is read between these frequencies, where a lens takes little of it. In cycles a pixel. */
    private static final double CONTRAST_FROM = 0.015;

    private static final double CONTRAST_TO = 0.06;

    /** The light and the contrast of an everyday scene. */
    private static final float MIDDLE_GREY = 0.18f;

    private static final float EVERYDAY_CONTRAST = 0.003f;

    /** What a few thousand rays leave uncertain of any transfer function, and what each unit of squared model error adds. */
    private static final double ERROR_FLOOR = 1.5e-4;

    private static final double ERROR_GAIN = 0.5;

    /** The error grows with the transfer function itself, by this factor on its power. */
    private static final float RELATIVE_ERROR = 20;

    private final HalfSpectra fourier;
    private final int[] channels;
    private final Sampling sampling;
    private final boolean borrows;
    private final Spectrum[] light;
    private final float[] mean;
    private final float[] hue;
    private final float[] relativeGain;
    private final float[] variances;
    private final float[][] noise;
    private final float[][] colourShare;
    private final float[] scene;
    private final float[] overScene;
    private final float[] usualColour;
    private final float[] contrastBand;
    private final float[] own;
    private final float[] borrowed;
    private final Spectrum lender;
    private final float[] overLaplacian;
    private final Spectrum[] smooth;
    private final float[] samples;
    private final float[] edges;
    private final float[] slopeAcross;
    private final float[] slopeDown;
    private final float[] work;
    private float contrast;

    /** For these channels of levels that have the sampling and reduction of this one. */
    public TileSpectrum(int side, int[] channels, Level like) {
        this.channels = channels.clone();
        fourier = new HalfSpectra(side);
        sampling = channels.length == 3 ? like.sampling() : Sampling.FULL;
        int length = fourier.length();
        light = Spectrum.several(channels.length, length);
        mean = new float[channels.length];
        hue = new float[channels.length];
        variances = new float[channels.length];
        relativeGain = new float[channels.length];
        noise = new float[channels.length][length];
        colourShare = new float[channels.length][length];
        float[] frequency = fourier.gain((fx, fy) -> Math.sqrt(fx * fx + fy * fy + 0.25 / side / side));
        scene = mapped(frequency, f -> Math.pow(f, -SCENE_SLOPE));
        overScene = scene.clone();
        Vectors.invert(overScene);
        usualColour = mapped(frequency, f -> COLOUR_SHARE * Math.pow(10 * f, -COLOUR_SLOPE));
        contrastBand = mapped(frequency, f -> f >= CONTRAST_FROM && f <= CONTRAST_TO ? 1 / f : 0);
        Arrays.fill(contrastBand, 0, fourier.repeated(), 0);
        Vectors.scale(contrastBand, (float) (1 / new Plane(length, 1, contrastBand).sum()));
        Vectors.multiply(contrastBand, overScene);
        own = fourier.gain(like::ownShare);
        borrows = sampling != Sampling.FULL && like.ownShare(0.5, 0.5) < 1;
        borrowed = new float[length];
        lender = new Spectrum(length);
        overLaplacian = fourier.gain((fx, fy) -> fx == 0 && fy == 0 ? 0 : -1 / laplacian(fx, fy));
        smooth = Spectrum.several(channels.length, length);
        samples = new float[side * side];
        edges = new float[side * side];
        slopeAcross = slope(3, 1);
        slopeDown = slope(1, 3);
        work = new float[length];
    }

    private static float[] mapped(float[] values, DoubleUnaryOperator function) {
        return Planes.map(new Plane(values.length, 1, values), function).samples();
    }

    /** Takes a tile of a level, and expects a scene of its colour and contrast. */
    public void load(Level level, Region tile) {
        int brightest = take(level, tile);
        Arrays.fill(work, 0);
        light[brightest].addPowerTo(work, 1);
        expect(level, (float) (Vectors.dot(work, contrastBand) / samples.length));
    }

    /** Expects an everyday grey scene behind this level's sensor, whatever it shows. */
    public void expectEveryday(Level level) {
        for (int c = 0; c < channels.length; c++) {
            mean[c] = (float) (MIDDLE_GREY / level.balance(channels[c]));
            hue[c] = mean[c] + DARK;
        }
        expect(level, EVERYDAY_CONTRAST);
    }

    /** Takes a tile of a level, and goes on expecting what it did. Returns the brightest channel. */
    public int take(Level level, Region tile) {
        int brightest = 0;
        for (int c = 0; c < channels.length; c++) {
            level.read(channels[c], tile, samples);
            mean[c] = Vectors.sampledMean(samples);
            hue[c] = Math.max(0, mean[c]) + DARK;
            transform(c);
            brightest = hue[c] > hue[brightest] ? c : brightest;
        }
        return brightest;
    }

    private void transform(int c) {
        Vectors.affine(samples, 1 / hue[c], samples, -mean[c] / hue[c]);
        fourier.forward(samples, light[c]);
        keepJumps(samples, fourier.side(), edges);
        fourier.forward(edges, smooth[c]);
        smooth[c].multiply(overLaplacian);
        light[c].add(-1, smooth[c]);
    }

    /** Writes, along the tile's edges, the jumps that wrapping round makes there. */
    private static void keepJumps(float[] tile, int side, float[] edges) {
        int last = side - 1;
        for (int i = 0; i < side; i++) {
            edges[i * side] = tile[i * side + last] - tile[i * side];
            edges[i * side + last] = -edges[i * side];
        }
        for (int i = 0; i < side; i++) {
            float jump = tile[last * side + i] - tile[i];
            boolean corner = i == 0 || i == last;
            edges[i] = (corner ? edges[i] : 0) + jump;
            edges[last * side + i] = (corner ? edges[last * side + i] : 0) - jump;
        }
    }

    /** The squared response of the slope between neighbouring pixels. */
    static double laplacian(double fx, double fy) {
        return 4 - 2 * Math.cos(2 * Math.PI * fx) - 2 * Math.cos(2 * Math.PI * fy);
    }

    private void expect(Level level, float seenContrast) {
        contrast = seenContrast + Float.MIN_NORMAL / DARK;
        float meanSquare = (float) Vectors.dot(hue, hue) / hue.length;
        for (int c = 0; c < channels.length; c++) {
            double variance = level.noiseVariance(channels[c], mean[c]) / (hue[c] * hue[c]);
            variances[c] = (float) variance;
            Vectors.affine(noise[c], (float) Math.min(1 / DARK, variance / contrast), overScene, 0);
            Vectors.affine(colourShare[c], 1 + DARK_CHANNEL * meanSquare / (hue[c] * hue[c]), usualColour, 0);
            relativeGain[c] = sampling == Sampling.FULL
                    ? 1
                    : sampling.detailGain(hue[c] * level.balance(c) / (hue[1] * level.balance(1)));
        }
    }

    /** Whether channels borrow detail from others, so that {@link #transfers} depend on the tile's colour. */
    boolean borrows() {
        return borrows;
    }

    /** Turns the lens's transfer functions, by channel, into those of the developed photo. */
    public void sample(Spectrum[] transfers) {
        if (!borrows) {
            return;
        }
        lender.clear();
        for (int c = 0; c < transfers.length; c++) {
            lender.add(sampling.lends(c) / relativeGain[c], transfers[c]);
        }
        for (int c = 0; c < transfers.length; c++) {
            Vectors.affine(borrowed, -relativeGain[c], own, relativeGain[c]);
            transfers[c].multiply(own);
            transfers[c].add(borrowed, lender);
        }
    }

    /** Writes the transfer functions of the developed photo at a half step, by channel. */
    public void transfers(FocusStack.Place place, int halfStep, Spectrum[] transfers) {
        for (int c = 0; c < channels.length; c++) {
            place.lens(halfStep, channels[c], fourier, transfers[c]);
        }
        sample(transfers);
    }

    /** How far each channel's light lands from the point at a half step: across and down, channel after channel. */
    public float[] shifts(FocusStack.Place place, int halfStep) {
        float[] shifts = new float[2 * channels.length];
        for (int i = 0; i < shifts.length; i++) {
            shifts[i] = place.centroid(halfStep, channels[i / 2], i % 2);
        }
        return shifts;
    }

    /** All that a lens does to the smooth part that was set aside is to move it by {@link #shifts}. This moves it back, once a tile. */
    public void recentre(float[] shifts) {
        for (int c = 0; c < channels.length; c++) {
            Vectors.affine(work, shifts[2 * c], slopeAcross, 0);
            Vectors.add(work, shifts[2 * c + 1], slopeDown);
            turn(smooth[c].real(), smooth[c].imaginary(), work);
        }
    }

    /** Multiplies by 1 + i · angle. */
    private static void turn(float[] real, float[] imaginary, float[] angle) {
        for (int i = 0; i < real.length; i++) {
            float before = real[i];
            real[i] -= angle[i] * imaginary[i];
            imaginary[i] += angle[i] * before;
        }
    }

    /** The imaginary part of a central difference's transfer function. */
    private float[] slope(int width, int height) {
        Spectrum transfer = new Spectrum(fourier.length());
        fourier.transfer(List.of(new Plane(width, height, new float[] {0.5f, 0, -0.5f})), new float[] {1}, transfer);
        return transfer.imaginary();
    }

    /** Writes the picture of a filtered channel, with what was set aside, and still divided by its hue. It changes the spectrum. */
    public void toPicture(int c, Spectrum spectrum, float[] result) {
        spectrum.add(1, smooth[c]);
        fourier.inverse(spectrum, result);
        Vectors.affine(result, 1, result, mean[c] / hue[c]);
    }

    public HalfSpectra fourier() {
        return fourier;
    }

    public int channels() {
        return channels.length;
    }

    public Spectrum[] light() {
        return light;
    }

    /** What channel c was divided by. */
    public float hue(int c) {
        return hue[c];
    }

    /** The variance of channel c's noise at the tile's mean light, after the division. */
    public float noiseVariance(int c) {
        return variances[c];
    }

    /** S(f) is this times {@link #scene}. */
    public float contrast() {
        return contrast;
    }

    public float[] scene() {
        return scene;
    }

    /** A gain: the noise's power over S(f). */
    public float[] noise(int c) {
        return noise[c];
    }

    /** A gain. */
    public float[] colourShare(int c) {
        return colourShare[c];
    }

    /**
     * Adds the variance of a transfer function that has this power and may be off by a model error. No error shows where
     * all light passes.
     */
    public static void addModelError(float[] variance, float[] power, double modelError) {
        float floor = (float) (ERROR_FLOOR + ERROR_GAIN * modelError * modelError);
        for (int i = 0; i < variance.length; i++) {
            float lost = 1 - power[i];
            variance[i] += lost * lost * floor * (1 + RELATIVE_ERROR * power[i]);
        }
    }

    @Override
    public void close() {
        fourier.close();
    }
}
