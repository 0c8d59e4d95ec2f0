package dev.singlet.correction.crosschannel;

import java.util.Arrays;

final class Shrinkage {
    final float[][][] state;
    final float[][][] d;
    final float[] luma, chroma;
    final float[][] along;
    final float[] total, keepL, keepC;
    final float alpha = 1.7f;
    boolean fresh;

    Shrinkage(int channels, int parts, int n) {
        state = new float[channels][parts][n];
        d = new float[channels][parts][n];
        luma = new float[n];
        chroma = new float[n];
        along = new float[parts][n];
        total = new float[n];
        keepL = new float[n];
        keepC = new float[n];
    }

    void restart() {
        fresh = true;
        for (var a : state) for (var b : a) Arrays.fill(b, 0);
    }

    void step(float[][] hue) {
        Arrays.fill(total, 1e-20f);
        for (int k = 0; k < along.length; k++) {
            Arrays.fill(along[k], 0);
            for (int c = 0; c < d.length; c++) {
                gather(state[c][k], d[c][k], fresh ? 1 : alpha, hue[c], along[k], total);
            }
        }
        fresh = false;
        Arrays.fill(keepL, 1e-20f);
        for (float[] a : along) Vectors.addProduct(keepL, a, a);
        keep(total, keepL, chroma, keepC);
        keep2(keepL, luma, keepC);
        for (int k = 0; k < along.length; k++) {
            Vectors.multiply(along[k], keepL);
            for (int c = 0; c < d.length; c++) finish(state[c][k], d[c][k], hue[c], along[k], keepC, alpha);
        }
    }

    static void gather(float[] s, float[] d, float alpha, float[] h, float[] a, float[] t) {
        for (int i = 0; i < s.length; i++) {
            float v = s[i] + alpha * d[i];
            s[i] = v;
            a[i] += h[i] * v;
            t[i] += v * v;
        }
    }

    static void keep(float[] total, float[] l, float[] limit, float[] out) {
        for (int i = 0; i < l.length; i++)
            out[i] = Math.min(1f, limit[i] / (float) Math.sqrt(Math.abs(total[i] - l[i]) + 1e-20f));
    }

    static void keep2(float[] l, float[] limit, float[] kc) {
        for (int i = 0; i < l.length; i++) l[i] = Math.min(1f, limit[i] / (float) Math.sqrt(l[i])) - kc[i];
    }

    static void finish(float[] v, float[] d, float[] h, float[] a, float[] kc, float alpha) {
        float rest = 1 - alpha;
        for (int i = 0; i < v.length; i++) {
            float x = v[i];
            float u = kc[i] * x + h[i] * a[i];
            d[i] += u + u - x;
            v[i] = rest * x + alpha * u;
        }
    }
}
