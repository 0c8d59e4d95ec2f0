package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.numerics.Vectors;

/**
 * A square tile dealt out, row by row, into bands that are small enough for the processor's cache. The sample below one
 * in band n is at the same index in band n + 1, so stencils stay loops that Java vectorises. As the tile wraps round,
 * band −1 is the last band moved down a row, and the one after the last is the first moved up.
 */
record Bands(int side, int count) {
    /** The 70 or so arrays that one band needs then fit a cache of 1 MB; twice as many take a fifth longer. */
    private static final int MOST_SAMPLES = 2048;

    static Bands of(int side) {
        int count = 1;
        while (count < side && (side % count != 0 || side * side / count > MOST_SAMPLES)) {
            count++;
        }
        return new Bands(side, count);
    }

    int length() {
        return side * side / count;
    }

    void read(float[] tile, int band, float[] samples) {
        for (int row = 0; row < side / count; row++) {
            System.arraycopy(tile, start(band, row), samples, row * side, side);
        }
    }

    void write(float[] samples, int band, float[] tile) {
        for (int row = 0; row < side / count; row++) {
            System.arraycopy(samples, row * side, tile, start(band, row), side);
        }
    }

    /** Overwrites {@code work}. */
    void add(float[] samples, int band, float[] tile, float[] work) {
        read(tile, band, work);
        Vectors.add(work, 1, samples);
        write(work, band, tile);
    }

    private int start(int band, int row) {
        return (band + row * count + side) % side * side;
    }
}
