package dev.singlet.profiles.packing;

/**
 * One level of the LeGall 5/3 wavelet transform, in place on the top left {@code width} by {@code height} samples.
 * Along an axis, odd samples become their difference from the mean of their neighbours, and then even samples gain a
 * quarter of both neighbouring differences. Borders are mirrored without repeating the edge. The even samples come first.
 */
final class Wavelet {
    private static final float PREDICT = -0.5f;
    private static final float UPDATE = 0.25f;

    private Wavelet() {}

    /** How many of an axis's samples are smooth ones after a level. */
    static int half(int length) {
        return (length + 1) / 2;
    }

    static void forward(float[][] rows, int width, int height) {
        liftRows(rows, width, height, 1, PREDICT);
        liftRows(rows, width, height, 0, UPDATE);
        float[][] split = new float[height][];
        for (int y = 0; y < height; y++) {
            lift(rows[y], width, 1, PREDICT);
            lift(rows[y], width, 0, UPDATE);
            float[] line = new float[width];
            for (int x = 0; x < width; x++) {
                line[place(x, width)] = rows[y][x];
            }
            split[place(y, height)] = line;
        }
        copy(split, rows);
    }

    static void inverse(float[][] rows, int width, int height) {
        float[][] joined = new float[height][];
        for (int y = 0; y < height; y++) {
            joined[y] = interleaved(rows[place(y, height)], width);
            lift(joined[y], width, 0, -UPDATE);
            lift(joined[y], width, 1, -PREDICT);
        }
        liftRows(joined, width, height, 0, -UPDATE);
        liftRows(joined, width, height, 1, -PREDICT);
        copy(joined, rows);
    }

    private static float[] interleaved(float[] split, int width) {
        float[] line = new float[width];
        int half = half(width);
        for (int x = 0; x < width / 2; x++) {
            line[2 * x] = split[x];
            line[2 * x + 1] = split[half + x];
        }
        line[2 * half - 2] = split[half - 1];
        return line;
    }

    private static int place(int index, int length) {
        return index / 2 + (index % 2) * half(length);
    }

    private static void copy(float[][] from, float[][] to) {
        for (int y = 0; y < from.length; y++) {
            System.arraycopy(from[y], 0, to[y], 0, from[y].length);
        }
    }

    private static void lift(float[] line, int length, int parity, float weight) {
        if (length == 1) {
            return;
        }
        if (parity == 0) {
            line[0] += 2 * weight * line[1];
        }
        for (int i = 2 - parity; i < length - 1; i += 2) {
            line[i] += weight * (line[i - 1] + line[i + 1]);
        }
        if ((length - 1) % 2 == parity) {
            line[length - 1] += 2 * weight * line[length - 2];
        }
    }

    private static void liftRows(float[][] rows, int width, int height, int parity, float weight) {
        for (int y = parity; y < height && height > 1; y += 2) {
            addNeighbours(rows[y], rows[Math.abs(y - 1)], rows[y + 1 < height ? y + 1 : y - 1], width, weight);
        }
    }

    private static void addNeighbours(float[] row, float[] above, float[] below, int width, float weight) {
        for (int x = 0; x < width; x++) {
            row[x] += weight * (above[x] + below[x]);
        }
    }
}
