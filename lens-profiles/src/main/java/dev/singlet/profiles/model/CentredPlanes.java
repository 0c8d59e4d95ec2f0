package dev.singlet.profiles.model;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;

/** Arithmetic on small planes whose middle sample is the point, and whose weights may be negative. */
final class CentredPlanes {
    private CentredPlanes() {}

    /** to += factor · from, middle on middle, where they overlap. */
    static void add(Plane to, double factor, Plane from) {
        int width = Math.min(to.width(), from.width());
        int height = Math.min(to.height(), from.height());
        float[] sums = to.samples();
        float[] parts = from.samples();
        for (int y = 0; y < height; y++) {
            int into = ((to.height() - height) / 2 + y) * to.width() + (to.width() - width) / 2;
            int outOf = ((from.height() - height) / 2 + y) * from.width() + (from.width() - width) / 2;
            for (int x = 0; x < width; x++) {
                sums[into + x] += (float) factor * parts[outOf + x];
            }
        }
    }

    /**
     * Spreads the light by this variance along each axis, or gathers it if that is negative, with three taps as far
     * apart as they must be. No light leaves the plane.
     */
    static Plane spread(Plane plane, double variance) {
        int step = (int) Math.ceil(Math.sqrt(2 * Math.abs(variance)));
        float flow = (float) (variance / (2 * step * step));
        int width = plane.width();
        float[] samples = plane.samples().clone();
        float[] moved = new float[samples.length];
        if (step < width) {
            flows(samples, step, flow, moved);
            for (int end = width; end <= moved.length; end += width) {
                Arrays.fill(moved, end - step, end, 0);
            }
            exchange(samples, step, moved);
        }
        if (step < plane.height()) {
            flows(samples, step * width, flow, moved);
            exchange(samples, step * width, moved);
        }
        return new Plane(width, plane.height(), samples);
    }

    /** Writes what each sample takes from the one this far on. */
    private static void flows(float[] samples, int apart, float flow, float[] moved) {
        System.arraycopy(samples, apart, moved, 0, moved.length - apart);
        Vectors.mix(moved, flow, -flow, samples);
        Arrays.fill(moved, moved.length - apart, moved.length, 0);
    }

    private static void exchange(float[] samples, int apart, float[] moved) {
        Vectors.add(samples, 1, moved);
        System.arraycopy(moved, 0, moved, apart, moved.length - apart);
        Arrays.fill(moved, 0, apart, 0);
        Vectors.add(samples, -1, moved);
    }
}
