package dev.singlet.correction.estimate;

import dev.singlet.imaging.numerics.Cosines;

/**
 * The power of a block of 8x8 samples in three bands of its cosine transform. White noise puts its variance into each,
 * and a scene puts far more into the lower ones.
 *
 * @param light the block's mean
 * @param coarse about 0.15 cycles a sample, where the scene shows
 * @param middle about 0.3
 * @param fine about 0.5, towards the corner of the spectrum, where a lens passes least
 */
record BlockSpectrum(double light, double coarse, double middle, double fine) {
    static final int SIDE = 8;

    private static final float[][] COSINES = Cosines.basis(SIDE);

    /** Of the samples, row after row. */
    static BlockSpectrum of(float[] samples) {
        float[] spectrum = transformedAndTurned(transformedAndTurned(samples));
        double[] power = new double[3];
        int[] counts = new int[3];
        for (int i = 0; i < spectrum.length; i++) {
            int band = band(i % SIDE, i / SIDE);
            if (band >= 0) {
                power[band] += spectrum[i] * spectrum[i];
                counts[band]++;
            }
        }
        return new BlockSpectrum(spectrum[0] / SIDE, power[0] / counts[0], power[1] / counts[1], power[2] / counts[2]);
    }

    /** Slopes, and edges along the axes, fall into the first two rows and columns, which the upper bands leave out. */
    private static int band(int u, int v) {
        if (u + v <= 4) {
            return u + v >= 2 ? 0 : -1;
        }
        return Math.min(u, v) < 2 || u + v == 9 ? -1 : u + v < 9 ? 1 : 2;
    }

    private static float[] transformedAndTurned(float[] samples) {
        float[] result = new float[SIDE * SIDE];
        for (int y = 0; y < SIDE; y++) {
            for (int u = 0; u < SIDE; u++) {
                float sum = 0;
                for (int x = 0; x < SIDE; x++) {
                    sum += COSINES[u][x] * samples[y * SIDE + x];
                }
                result[u * SIDE + y] = sum;
            }
        }
        return result;
    }
}
