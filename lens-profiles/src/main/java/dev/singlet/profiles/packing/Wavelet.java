package dev.singlet.profiles.packing;

/**
 * One level of the LeGall 5/3 wavelet transform. Along an axis, odd samples become their difference from the mean of
 * their neighbours, and then even samples gain a quarter of both neighbouring differences. Borders are mirrored without
 * repeating the edge. The even, smooth samples are stored first.
 */
final class Wavelet {
    private static final float PREDICT = 0.5f;
    private static final float UPDATE = 0.25f;

    private Wavelet() {}

    /** How many of an axis's samples are smooth ones after a level. */
    static int half(int length) {
        return (length + 1) / 2;
    }

    /** The sample of an axis that is stored at this place. */
    static int sampleAt(int place, int length) {
        return place < half(length) ? 2 * place : 2 * (place - half(length)) + 1;
    }

    /** Transforms every column in place, leaving the rows in their order. */
    static void splitColumns(float[][] rows) {
        lift(rows, 1, -PREDICT);
        lift(rows, 0, UPDATE);
    }

    static void joinColumns(float[][] rows) {
        lift(rows, 0, -UPDATE);
        lift(rows, 1, PREDICT);
    }

    static float[] splitRow(float[] row) {
        int half = half(row.length);
        int last = row.length - 1;
        float[] split = row.clone();
        for (int x = 1; x <= last; x += 2) {
            split[half + x / 2] = row[x] - PREDICT * (row[x - 1] + row[x < last ? x + 1 : x - 1]);
        }
        for (int i = 0; i < half && last > 0; i++) {
            split[i] = row[2 * i] + UPDATE * (split[Math.max(half, half + i - 1)] + split[Math.min(last, half + i)]);
        }
        return split;
    }

    /** Both steps in one pass, since this is most of the time that loading a profile takes. */
    static float[] joinRow(float[] split) {
        int length = split.length;
        if (length == 1) {
            return split.clone();
        }
        int half = half(length);
        float[] row = new float[length];
        float detail = split[half];
        float even = split[0] - 2 * UPDATE * detail;
        int pairs = length / 2;
        for (int i = 1; i < pairs; i++) {
            float nextDetail = split[half + i];
            float nextEven = split[i] - UPDATE * (detail + nextDetail);
            row[2 * i - 2] = even;
            row[2 * i - 1] = detail + PREDICT * (even + nextEven);
            detail = nextDetail;
            even = nextEven;
        }
        float lastEven = half > pairs ? split[pairs] - 2 * UPDATE * detail : even;
        row[2 * half - 2] = lastEven;
        row[2 * pairs - 2] = even;
        row[2 * pairs - 1] = detail + PREDICT * (even + lastEven);
        return row;
    }

    private static void lift(float[][] rows, int parity, float weight) {
        for (int y = parity; y < rows.length && rows.length > 1; y += 2) {
            addNeighbours(rows[y], rows[Math.abs(y - 1)], rows[y + 1 < rows.length ? y + 1 : y - 1], weight);
        }
    }

    private static void addNeighbours(float[] row, float[] above, float[] below, float weight) {
        for (int x = 0; x < row.length; x++) {
            row[x] += weight * (above[x] + below[x]);
        }
    }
}
