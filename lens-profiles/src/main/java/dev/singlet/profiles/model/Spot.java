package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;

/** Where the rays from one point land, in pixels from the point, and the share of each that gets through the pupil. */
final class Spot {
    private static final int FEWEST_RAYS = 256;

    /** The rays that tell how large a spot is. */
    private static final int SCOUTS = 512;

    private final float[] x;
    private final float[] y;

    /** How far each ray moves with a pixel of defocus; the chief ray stays. */
    private final float[] slopeX;

    private final float[] slopeY;
    private final float[] weight;

    /** How many of the first {@link #FEWEST_RAYS} got through, of twice as many, and so on: each such run is even. */
    private final int[] runs;

    /** The weight of each run. */
    private final float[] lights;

    /**
     * Traces about so many rays that get through.
     *
     * @param amounts by {@link Slots}, and so is {@code defocus}
     * @param angle of the meridional frame in the picture
     * @param scale the picture's pixels for each pixel of the amounts
     */
    Spot(double[] amounts, double[] defocus, double opening, double angle, double scale, int wanted) {
        Pupil pupil = Pupil.open(amounts, opening);
        int traced = Math.min(
                Rays.COUNT, Math.max(FEWEST_RAYS, Integer.highestOneBit((int) (1.5 * wanted / pupil.share()))));
        float[][] landing = land(amounts, pupil.reach(), opening, traced);
        float[][] slope = land(defocus, pupil.reach(), opening, traced);
        x = landing[0];
        y = landing[1];
        slopeX = slope[0];
        slopeY = slope[1];
        weight = pupil.passing(traced);
        runs = new int[Integer.numberOfTrailingZeros(traced / FEWEST_RAYS) + 1];
        lights = new float[runs.length];
        int passed = 0;
        for (int run = 0, ray = 0; run < runs.length; run++) {
            passed = keepPassing(ray, FEWEST_RAYS << run, passed);
            ray = FEWEST_RAYS << run;
            runs[run] = passed;
            lights[run] = (run == 0 ? Float.MIN_NORMAL : lights[run - 1]) + sum(run == 0 ? 0 : runs[run - 1], passed);
        }
        Arrays.fill(weight, passed, traced, 0);
        turn(x, y, (float) (scale * Math.cos(angle)), (float) (scale * Math.sin(angle)));
        turn(slopeX, slopeY, (float) Math.cos(angle), (float) Math.sin(angle));
    }

    private static float[][] land(double[] amounts, double reach, double opening, int rays) {
        float[][] landing = new float[2][rays];
        for (int slot = 0; slot < Slots.MOVING; slot++) {
            float amount = amounts[slot] == 0 ? 0 : (float) (amounts[slot] * Slots.gain(slot, reach, opening));
            if (amount != 0) {
                Vectors.add(landing[0], amount, Rays.shape(slot)[0]);
                Vectors.add(landing[1], amount, Rays.shape(slot)[1]);
            }
        }
        return landing;
    }

    /** Moves the rays that get through to the front, behind those that are there. */
    private int keepPassing(int from, int to, int before) {
        int passed = before;
        for (int ray = from; ray < to; ray++) {
            float share = weight[ray];
            weight[passed] = share;
            x[passed] = x[ray];
            y[passed] = y[ray];
            slopeX[passed] = slopeX[ray];
            slopeY[passed] = slopeY[ray];
            passed += -Float.floatToRawIntBits(share) >>> 31;
        }
        return passed;
    }

    private static void turn(float[] u, float[] v, float cos, float sin) {
        for (int ray = 0; ray < u.length; ray++) {
            float along = u[ray];
            u[ray] = cos * along - sin * v[ray];
            v[ray] = sin * along + cos * v[ray];
        }
    }

    /** The shortest even run with about so many rays, or all. */
    private int run(int wanted) {
        for (int run : runs) {
            if (1.5 * run >= wanted) {
                return run;
            }
        }
        return runs[runs.length - 1];
    }

    private float sum(int from, int to) {
        float light = 0;
        for (int ray = from; ray < to; ray++) {
            light += weight[ray];
        }
        return light;
    }

    private float light(int rays) {
        return lights[Arrays.binarySearch(runs, rays)];
    }

    /** How far nearly all rays land from the point, along x and along y. */
    float[] extent(double defocusPixels) {
        float defocus = (float) defocusPixels;
        float acrossMost = 0;
        float downMost = 0;
        for (int ray = run(SCOUTS) - 1; ray >= 0; ray--) {
            float across = Math.abs(x[ray] + defocus * slopeX[ray]);
            float down = Math.abs(y[ray] + defocus * slopeY[ray]);
            acrossMost = across > acrossMost ? across : acrossMost;
            downMost = down > downMost ? down : downMost;
        }
        return new float[] {acrossMost, downMost};
    }

    /** Along x and along y. */
    double[] centroid() {
        float light = light(run(Rays.COUNT));
        return new double[] {Vectors.dot(x, weight) / light, Vectors.dot(y, weight) / light};
    }

    /** The further defocus that leaves the least RMS radius. */
    double smallestAt() {
        float light = light(run(Rays.COUNT));
        double meanX = Vectors.dot(slopeX, weight) / light;
        double meanY = Vectors.dot(slopeY, weight) / light;
        double across = 0;
        double squares = Double.MIN_NORMAL;
        for (int ray = 0; ray < weight.length; ray++) {
            double alongX = slopeX[ray] - meanX;
            double alongY = slopeY[ray] - meanY;
            across += weight[ray] * (x[ray] * alongX + y[ray] * alongY);
            squares += weight[ray] * (alongX * alongX + alongY * alongY);
        }
        return -across / squares;
    }

    /** The contrast at a frequency in cycles a pixel, on average along x and y. */
    double contrast(double defocusPixels, double frequency) {
        int rays = run(Rays.COUNT);
        double[] sums = new double[4];
        for (int ray = 0; ray < rays; ray++) {
            double across = frequency * (x[ray] + defocusPixels * slopeX[ray]);
            double down = frequency * (y[ray] + defocusPixels * slopeY[ray]);
            sums[0] += weight[ray] * SineTable.cos(across);
            sums[1] += weight[ray] * SineTable.sin(across);
            sums[2] += weight[ray] * SineTable.cos(down);
            sums[3] += weight[ray] * SineTable.sin(down);
        }
        return (Math.hypot(sums[0], sums[1]) + Math.hypot(sums[2], sums[3])) / (2 * light(rays));
    }

    /** Adds this share of the light to the pixels that about so many rays hit. The point lies at the plane's middle. */
    void count(double defocusPixels, int wanted, double share, Plane plane) {
        int rays = run(wanted);
        float gain = (float) share / light(rays);
        float defocus = (float) defocusPixels;
        float[] pixels = plane.samples();
        int width = plane.width();
        int height = plane.height();
        for (int ray = 0; ray < rays; ray++) {
            float across = x[ray] + defocus * slopeX[ray] + 0.5f * width;
            float down = y[ray] + defocus * slopeY[ray] + 0.5f * height;
            if (across >= 0 && across < width && down >= 0 && down < height) {
                pixels[((int) down) * width + (int) across] += gain * weight[ray];
            }
        }
    }

    /** The same with larger pixels: each ray is shared among four, which blurs by a variance of a sixth. */
    void splat(double defocusPixels, int reduction, int wanted, double share, Plane plane) {
        int rays = run(wanted);
        float gain = (float) share / light(rays);
        float defocus = (float) defocusPixels;
        float shrink = 1f / reduction;
        float[] pixels = plane.samples();
        int width = plane.width();
        float right = width - 1;
        float bottom = plane.height() - 1;
        for (int ray = 0; ray < rays; ray++) {
            float across = (x[ray] + defocus * slopeX[ray]) * shrink + 0.5f * right;
            float down = (y[ray] + defocus * slopeY[ray]) * shrink + 0.5f * bottom;
            if (across >= 0 && across < right && down >= 0 && down < bottom) {
                int column = (int) across;
                int row = (int) down;
                int at = row * width + column;
                float light = gain * weight[ray];
                float lower = light * (down - row);
                float upper = light - lower;
                float past = across - column;
                pixels[at] += upper - upper * past;
                pixels[at + 1] += upper * past;
                pixels[at + width] += lower - lower * past;
                pixels[at + width + 1] += lower * past;
            }
        }
    }

    /** The PSF in the picture's own pixels, out to a radius at most. */
    Kernel psf(double defocusPixels, int most) {
        float[] extent = extent(defocusPixels);
        Plane plane =
                new Plane(2 * (int) Math.min(most, extent[0] + 2) + 1, 2 * (int) Math.min(most, extent[1] + 2) + 1);
        count(defocusPixels, Rays.COUNT, 1, plane);
        return KernelShapes.orIdentity(plane);
    }
}
