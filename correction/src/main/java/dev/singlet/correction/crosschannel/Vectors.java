package dev.singlet.correction.crosschannel;

/** Sample-by-sample arithmetic on arrays of one length. Each loop is a method, so that it is compiled once and early. */
final class Vectors {
    private Vectors() {}

    /** to += factor · from. */
    static void add(float[] to, float factor, float[] from) {
        for (int i = 0; i < to.length; i++) {
            to[i] += factor * from[i];
        }
    }

    /** to += a · b. */
    static void addProduct(float[] to, float[] a, float[] b) {
        for (int i = 0; i < to.length; i++) {
            to[i] += a[i] * b[i];
        }
    }

    /** to *= by. */
    static void multiply(float[] to, float[] by) {
        for (int i = 0; i < to.length; i++) {
            to[i] *= by[i];
        }
    }

    /** to = factor · from + offset. */
    static void affine(float[] to, float factor, float[] from, float offset) {
        for (int i = 0; i < to.length; i++) {
            to[i] = factor * from[i] + offset;
        }
    }

    /** to = max(to, 0) + offset. */
    static void lift(float[] to, float offset) {
        for (int i = 0; i < to.length; i++) {
            to[i] = 0.5f * (to[i] + Math.abs(to[i])) + offset;
        }
    }

    /** to = √|from|. */
    static void root(float[] to, float[] from) {
        for (int i = 0; i < to.length; i++) {
            to[i] = (float) Math.sqrt(Math.abs(from[i]));
        }
    }

    /** to = 1 / to. */
    static void invert(float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = 1 / to[i];
        }
    }

    static float max(float[] samples) {
        float max = Float.NEGATIVE_INFINITY;
        for (float sample : samples) {
            max = Math.max(max, sample);
        }
        return max;
    }

    static float mean(float[] samples) {
        // Every seventh sample is plenty, and 7 shares no factor with a tile's side or the Bayer pattern.
        float sum = 0;
        for (int i = 0; i < samples.length; i += 7) {
            sum += samples[i];
        }
        int count = (samples.length + 6) / 7;
        return sum / count;
    }
}
