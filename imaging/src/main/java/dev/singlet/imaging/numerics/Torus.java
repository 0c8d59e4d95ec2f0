package dev.singlet.imaging.numerics;

/**
 * Stencils on a tile whose edges wrap round, as they do for its Fourier transform.
 *
 * <p>Java 17 vectorises a loop only if all its arrays share one index, so a neighbour is reached by copying the tile
 * shifted. One thread uses it at a time.
 */
public final class Torus {
    private final int side;
    private final float[] shifted;
    private final float[] opposite;

    public Torus(int side) {
        this(side, side);
    }

    public Torus(int side, int rows) {
        this.side = side;
        shifted = new float[side * rows];
        opposite = new float[side * rows];
    }

    public int side() {
        return side;
    }

    public int length() {
        return shifted.length;
    }

    /** to(x, y) = from(x + dx, y + dy), for a step of one pixel along one axis. */
    public void shift(float[] from, int dx, int dy, float[] to) {
        int length = from.length;
        int offset = Math.floorMod(dy * side + dx, length);
        System.arraycopy(from, offset, to, 0, length - offset);
        System.arraycopy(from, 0, to, length - offset, offset);
        if (dx != 0) {
            int edge = dx > 0 ? side - 1 : 0;
            for (int row = 0; row < length; row += side) {
                to[row + edge] = from[row + side - 1 - edge];
            }
        }
    }

    /** to = factor · (neighbour − sample). Its adjoint is the same with the opposite neighbour. */
    public void difference(float[] from, int dx, int dy, float factor, float[] to) {
        shift(from, dx, dy, to);
        for (int i = 0; i < to.length; i++) {
            to[i] = factor * (to[i] - from[i]);
        }
    }

    /** to += factor · (neighbour − sample). */
    public void addDifference(float[] from, int dx, int dy, float factor, float[] to) {
        float[] neighbour = shifted;
        shift(from, dx, dy, neighbour);
        for (int i = 0; i < to.length; i++) {
            to[i] += factor * (neighbour[i] - from[i]);
        }
    }

    /** Smooths in place with [1 2 1] / 4 along both axes, a number of times. */
    public void smooth(float[] samples, int times) {
        for (int i = 0; i < 2 * times; i++) {
            shift(samples, i % 2, 1 - i % 2, shifted);
            shift(samples, -(i % 2), i % 2 - 1, opposite);
            average(samples, shifted, opposite);
        }
    }

    /** Takes out, in place, what alternates from one sample to the next along an axis. Waves of five samples keep seven eighths. */
    public void dropHighest(float[] samples) {
        for (int axis = 0; axis < 2; axis++) {
            difference(samples, axis, 1 - axis, 1, opposite);
            for (int order = 1; order < 4; order++) {
                int way = order % 2 == 0 ? 1 : -1;
                difference(opposite, way * axis, way * (1 - axis), 1, shifted);
                System.arraycopy(shifted, 0, opposite, 0, opposite.length);
            }
            Vectors.add(samples, -1 / 16f, opposite);
        }
    }

    private static void average(float[] samples, float[] before, float[] after) {
        for (int i = 0; i < samples.length; i++) {
            samples[i] = 0.5f * samples[i] + 0.25f * (before[i] + after[i]);
        }
    }
}
