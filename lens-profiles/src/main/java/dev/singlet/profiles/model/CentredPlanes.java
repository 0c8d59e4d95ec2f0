package dev.singlet.profiles.model;

import dev.singlet.imaging.picture.Plane;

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
        float[] from = plane.samples();
        float[] along = from.clone();
        for (int row = 0; row < from.length; row += width) {
            exchange(from, along, row, row + width - step, step, flow);
        }
        float[] both = along.clone();
        exchange(along, both, 0, along.length - step * width, step * width, flow);
        return new Plane(width, plane.height(), both);
    }

    private static void exchange(float[] from, float[] to, int first, int end, int step, float flow) {
        for (int i = first; i < end; i++) {
            float moved = flow * (from[i + step] - from[i]);
            to[i] += moved;
            to[i + step] -= moved;
        }
    }
}
