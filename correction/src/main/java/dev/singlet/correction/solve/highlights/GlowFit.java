package dev.singlet.correction.solve.highlights;

import static dev.singlet.imaging.numerics.Vectors.add;
import static dev.singlet.imaging.numerics.Vectors.addProduct;
import static dev.singlet.imaging.numerics.Vectors.affine;
import static dev.singlet.imaging.numerics.Vectors.invert;
import static dev.singlet.imaging.numerics.Vectors.lift;
import static dev.singlet.imaging.numerics.Vectors.multiply;
import static dev.singlet.imaging.numerics.Vectors.peak;
import static dev.singlet.imaging.numerics.Vectors.root;

import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Torus;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.opencv.imgproc.Imgproc;

/**
 * Fits the outer part of the lamps' glow to the photo. A PSF's faintest wings are mostly calibration noise, and a lamp
 * makes them as bright as the scene, so taking them out as they are leaves a coloured ring. Each channel's glow G gets a
 * smooth factor 1 + a, from 0 to 2, that leaves the fewest changes of brightness and colour behind:
 *
 * <pre>minimise Σ |∇r| + μ |∇r across the hue|,   r = photo − (1 + a) G</pre>
 */
final class GlowFit {
    /** At half the glow's size; the margin holds the wings of a lamp in the core. */
    private static final Tiling WINDOWS = new Tiling(64, 12);

    private static final int CROSS_FADE = 4;

    /** A glow fainter than this shows in no shadow. */
    private static final float INVISIBLE = 3e-4f;

    /** Twice as many steps gain nothing. The first moves the factor by the rate, and later ones by ever less. */
    private static final int STEPS = 20;

    private static final float RATE = 0.25f;

    /** The factor is smoothed to a σ of 1.4 pixels, so that it cannot follow the scene's own detail. */
    private static final int SMOOTHING = 4;

    /** μ; without this term an eighth more of the error stays. */
    private static final float COLOUR_COST = 2;

    /** Below this slope the cost is quadratic. */
    private static final float FLAT = 0.002f;

    /** Added to the light before its hue and the eye's sensitivity are taken. */
    private static final float DARK = 0.01f;

    private final Torus torus = new Torus(WINDOWS.side());
    private final float[][] light;
    private final float[][] glow;
    private final float[] weight;
    private final float[][] rest;
    private final float[][] hue;
    private final float[][][] slopes;
    private final float[][][] pulls;

    private GlowFit(float[][] light, float[][] glow, float[] confidence) {
        this.light = light;
        this.glow = glow;
        int channels = light.length;
        rest = new float[channels][torus.length()];
        hue = new float[channels][torus.length()];
        slopes = new float[2][channels][torus.length()];
        pulls = new float[2][channels][torus.length()];
        weight = new float[torus.length()];
        for (float[] channel : light) {
            add(weight, 1f / channels, channel);
        }
        lift(weight, DARK);
        root(weight, weight);
        invert(weight);
        multiply(weight, confidence);
        multiply(weight, WINDOWS.taper());
    }

    /** The glow as the photo shows it, judged where the confidence, from 0 to 1, is high. All have one size. */
    static Picture fitted(Picture glow, Picture photo, Plane confidence) {
        Picture light = Pyramid.halved(photo);
        Picture guess = Pyramid.halved(glow);
        Plane trusted = Pyramid.halved(confidence);
        Function<Region, Optional<float[][]>> solver = window -> {
            float[][] part = crop(guess, window);
            if (Arrays.stream(part).noneMatch(channel -> peak(channel) > INVISIBLE)) {
                return Optional.empty();
            }
            float[] weights = trusted.crop(window).samples();
            return Optional.of(new GlowFit(crop(light, window), part, weights).solve());
        };
        Picture change = WINDOWS.assembled(light.bounds(), light.channels(), CROSS_FADE, solver, Progress.NONE);
        return new Picture(Parallel.map(glow.channels(), c -> {
            Plane fitted = Pyramid.enlarged(change.plane(c), 2, glow.bounds(), Imgproc.INTER_LINEAR);
            affine(fitted.samples(), 1, fitted.samples(), 1);
            multiply(fitted.samples(), glow.plane(c).samples());
            return fitted;
        }));
    }

    private static float[][] crop(Picture picture, Region window) {
        return picture.crop(window).planes().stream().map(Plane::samples).toArray(float[][]::new);
    }

    /** Each channel's a. */
    private float[][] solve() {
        Adam[] rough = new Adam[light.length];
        Arrays.setAll(rough, c -> new Adam(torus.length()));
        float[][] change = new float[light.length][torus.length()];
        for (int step = 0; step < STEPS; step++) {
            findPulls(change);
            for (int c = 0; c < light.length; c++) {
                float[] descent = rough[c].descent;
                torus.difference(pulls[0][c], -1, 0, 1, descent);
                torus.addDifference(pulls[1][c], 0, -1, 1, descent);
                multiply(descent, glow[c]);
                torus.smooth(descent, SMOOTHING);
                rough[c].step(RATE * (1 - (float) step / STEPS));
                rough[c].keepWithin(1);
                System.arraycopy(rough[c].values, 0, change[c], 0, torus.length());
                torus.smooth(change[c], SMOOTHING);
            }
        }
        return change;
    }

    /** The cost's derivative by each slope of what this change leaves. */
    private void findPulls(float[][] change) {
        float[] work = new float[torus.length()];
        for (int c = 0; c < light.length; c++) {
            affine(rest[c], -1, change[c], -1);
            multiply(rest[c], glow[c]);
            add(rest[c], 1, light[c]);
            for (int axis = 0; axis < 2; axis++) {
                torus.difference(rest[c], 1 - axis, axis, 1, slopes[axis][c]);
                Arrays.fill(pulls[axis][c], 0);
            }
            System.arraycopy(rest[c], 0, hue[c], 0, work.length);
            torus.smooth(hue[c], 2);
            lift(hue[c], DARK);
            addProduct(work, hue[c], hue[c]);
        }
        root(work, work);
        invert(work);
        for (float[] channel : hue) {
            multiply(channel, work);
        }
        pull(1);
        for (float[][] axis : slopes) {
            Arrays.fill(work, 0);
            for (int c = 0; c < light.length; c++) {
                addProduct(work, hue[c], axis[c]);
            }
            affine(work, -1, work, 0);
            for (int c = 0; c < light.length; c++) {
                addProduct(axis[c], hue[c], work);
            }
        }
        pull(COLOUR_COST);
    }

    /** Adds the derivative of cost · weight · |slopes|. */
    private void pull(float cost) {
        float[] share = new float[torus.length()];
        Arrays.fill(share, FLAT * FLAT);
        for (float[][] axis : slopes) {
            for (float[] slope : axis) {
                addProduct(share, slope, slope);
            }
        }
        root(share, share);
        invert(share);
        multiply(share, weight);
        affine(share, cost, share, 0);
        for (int axis = 0; axis < 2; axis++) {
            for (int c = 0; c < light.length; c++) {
                addProduct(pulls[axis][c], slopes[axis][c], share);
            }
        }
    }
}
