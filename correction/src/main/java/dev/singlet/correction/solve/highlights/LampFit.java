package dev.singlet.correction.solve.highlights;

import dev.singlet.correction.estimate.Samples;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Torus;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.LayeredField;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Works out the shape and brightness of the lamps in one window from the glow that they spread past their clipped
 * area: the light L, confined to clipped pixels, whose removal leaves the flattest background,
 *
 * <pre>minimise Σ |∇(photo − K L)|</pre>
 *
 * Under a clipped pixel the background is whatever continues its neighbours, as long as the pixel still clips. The
 * unknown is log L, so that a few dozen steps reach a lamp of any brightness. All channels of a clipped patch share one
 * shape, and differ by a factor.
 */
final class LampFit {
    /** Half as many steps cost 0.2 dB in a picture full of lamps; more gain little. */
    private static final int STEPS = 64;

    /** A window in which nothing is brighter than {@link #DIM} after this many steps is finished early. */
    private static final int FIRST_LOOK = 14;

    private static final float DIM = 1.5f;

    /** The first step, in log brightness; later ones shrink to nothing. */
    private static final float RATE = 0.4f;

    /** Colour moves at this share of the shape's rate. */
    private static final float TINT_RATE = 0.3f;

    /** Lamps lie between a thousandth of the clipping level and a thousand times it. */
    private static final float LOG_RANGE = 7;

    /** The start is the clipped area, smoothed and raised to a power, so that it peaks in the middle. */
    private static final int START_SMOOTHING = 8;

    private static final float START_POWER = 4;

    /** Below this slope the background's cost is quadratic. */
    private static final float FLAT = 0.01f;

    /** Slopes count by 1 / (this + brightness): the steep rim of a glow is its least certain part. */
    private static final float BRIGHT = 0.3f;

    /** The costs of a background below zero, of light that explains nothing, and of a ragged outline. */
    private static final float NEGATIVE_COST = 20;

    private static final float LIGHT_COST = 0.001f;

    private static final float OUTLINE_COST = 0.008f;

    private final int side;
    private final int channels;
    private final Torus torus;
    private final float[][] light;
    private final float[][] background;
    private final int[][] hidden;
    private final float[] edgeWeight;
    private final int[] support;
    private final int[] patchOf;
    private final Adam shape;
    private final Adam tint;
    private final float[][] lamps;
    private final float[] work;
    private final float[] across;
    private final float[] down;
    private final float[] slope;

    /** Only the {@code seen} part of the square window is fitted; the rest leaves room for the transform to wrap. */
    LampFit(Samples samples, Region window, Region seen) {
        side = window.width();
        channels = samples.light().channels();
        torus = new Torus(side);
        int length = torus.length();
        light = new float[channels][];
        background = new float[channels][];
        hidden = new int[channels][];
        Region inside = seen.within(samples.light().bounds());
        Plane clipped = new Plane(side, side);
        edgeWeight = new float[length];
        for (int c = 0; c < channels; c++) {
            byte[] trust = samples.trust().get(c);
            light[c] = samples.light().plane(c).crop(window).samples();
            background[c] = light[c].clone();
            IntStream.Builder bounds = IntStream.builder();
            for (int y = inside.y(); y < inside.bottom(); y++) {
                for (int x = inside.x(); x < inside.right(); x++) {
                    int i = (y - window.y()) * side + x - window.x();
                    edgeWeight[i] = x + 1 < inside.right() && y + 1 < inside.bottom() ? 1 : 0;
                    if (trust[y * samples.light().width() + x] < 0) {
                        bounds.add(i);
                        clipped.samples()[i] = 1;
                    }
                }
            }
            hidden[c] = bounds.build().toArray();
        }
        support =
                IntStream.range(0, length).filter(i -> clipped.samples()[i] > 0).toArray();
        float[] labels = OpenCv.apply(clipped, LampFit::label).samples();
        patchOf = Arrays.stream(support).map(i -> (int) labels[i]).toArray();
        shape = new Adam(support.length);
        tint = new Adam(channels * (Arrays.stream(patchOf).max().orElse(0) + 1));
        lamps = new float[channels][length];
        work = new float[length];
        across = new float[length];
        down = new float[length];
        slope = new float[length];
        torus.smooth(clipped.samples(), START_SMOOTHING);
        for (int i = 0; i < support.length; i++) {
            shape.values[i] = START_POWER * (float) Math.log(clipped.samples()[support[i]]);
        }
    }

    private static void label(Mat mask, Mat labels) {
        mask.convertTo(mask, CvType.CV_8U);
        Imgproc.connectedComponents(mask, labels);
        labels.convertTo(labels, CvType.CV_32F);
    }

    /** The lamps' light in each channel over the window, for the PSFs at this pixel. */
    float[][] solve(LayeredField field, double x, double y) {
        try (Fourier fourier = new Fourier(side, side)) {
            float[][] transfer = new float[channels][];
            Arrays.setAll(transfer, c -> fourier.transfer(field.at(x, y, c).plane()));
            int steps = STEPS;
            for (int step = 0; step < steps; step++) {
                draw();
                if (step == FIRST_LOOK && Vectors.peak(lamps[channels / 2]) < DIM) {
                    steps = 2 * FIRST_LOOK;
                }
                for (int c = 0; c < channels; c++) {
                    fourier.forward(lamps[c], work);
                    fourier.multiply(work, transfer[c], work);
                    fourier.inverse(work, work);
                    descent(c);
                    fourier.forward(work, work);
                    fourier.multiplyConjugate(work, transfer[c], work);
                    fourier.inverse(work, work);
                    collect(c);
                }
                smoothShape();
                float rate = RATE * (1 - (float) step / steps);
                shape.step(rate);
                tint.step(rate * TINT_RATE);
            }
        }
        draw();
        return lamps;
    }

    private void draw() {
        shape.keepWithin(LOG_RANGE);
        float[] factors = new float[tint.values.length];
        for (int i = 0; i < factors.length; i++) {
            factors[i] = (float) Math.exp(tint.values[i]);
        }
        for (int i = 0; i < support.length; i++) {
            float brightness = (float) Math.exp(shape.values[i]);
            for (int c = 0; c < channels; c++) {
                lamps[c][support[i]] = brightness * factors[patchOf[i] * channels + c];
            }
        }
    }

    /** Replaces the glow in {@code work} by the direction in which it should change. */
    private void descent(int channel) {
        float[] floor = work;
        float[] rest = background[channel];
        int[] bounds = hidden[channel];
        Vectors.affine(floor, -1, floor, 0);
        Vectors.add(floor, 1, light[channel]);
        float[] guesses = new float[bounds.length];
        for (int i = 0; i < bounds.length; i++) {
            guesses[i] = rest[bounds[i]];
        }
        System.arraycopy(floor, 0, rest, 0, rest.length);
        for (int i = 0; i < bounds.length; i++) {
            rest[bounds[i]] = guesses[i];
        }
        for (int sweep = 0; sweep < 2; sweep++) {
            for (int n = 0; n < bounds.length; n++) {
                int i = bounds[sweep == 0 ? n : bounds.length - 1 - n];
                rest[i] = Math.max(floor[i], 0.25f * (rest[i - 1] + rest[i + 1] + rest[i - side] + rest[i + side]));
            }
        }
        int[] slack = Arrays.stream(bounds).filter(i -> rest[i] > floor[i]).toArray();
        torus.difference(rest, 1, 0, 1, across);
        torus.difference(rest, 0, 1, 1, down);
        Arrays.fill(slope, FLAT * FLAT);
        Vectors.addProduct(slope, across, across);
        Vectors.addProduct(slope, down, down);
        Vectors.root(slope, slope);
        Vectors.affine(work, 1, light[channel], 0);
        Vectors.lift(work, BRIGHT);
        Vectors.multiply(slope, work);
        Vectors.invert(slope);
        Vectors.multiply(slope, edgeWeight);
        Vectors.multiply(across, slope);
        Vectors.multiply(down, slope);
        torus.difference(across, -1, 0, 1, work);
        torus.addDifference(down, 0, -1, 1, work);
        forbidNegative(rest, edgeWeight, work);
        for (int i : slack) {
            work[i] = 0;
        }
    }

    private static void forbidNegative(float[] background, float[] weight, float[] descent) {
        for (int i = 0; i < descent.length; i++) {
            descent[i] += 0.5f * NEGATIVE_COST * weight[i] * (background[i] - Math.abs(background[i]));
        }
    }

    private void collect(int channel) {
        for (int i = 0; i < support.length; i++) {
            float pull = (work[support[i]] - LIGHT_COST) * lamps[channel][support[i]];
            shape.descent[i] += pull;
            tint.descent[patchOf[i] * channels + channel] += pull;
        }
    }

    /** Adds the pull of the lamps' own total variation, so that they come out as patches and not as spikes. */
    private void smoothShape() {
        float[] total = work;
        Arrays.fill(total, 0);
        for (float[] lamp : lamps) {
            Vectors.add(total, 1, lamp);
        }
        torus.difference(total, 1, 0, 1, across);
        torus.difference(total, 0, 1, 1, down);
        Arrays.fill(slope, 1);
        Vectors.addProduct(slope, across, across);
        Vectors.addProduct(slope, down, down);
        Vectors.root(slope, slope);
        Vectors.invert(slope);
        Vectors.multiply(across, slope);
        Vectors.multiply(down, slope);
        torus.difference(across, -1, 0, 1, slope);
        torus.addDifference(down, 0, -1, 1, slope);
        for (int i = 0; i < support.length; i++) {
            shape.descent[i] -= OUTLINE_COST * slope[support[i]] * total[support[i]];
        }
    }
}
