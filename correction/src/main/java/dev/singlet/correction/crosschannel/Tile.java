package dev.singlet.correction.crosschannel;

import static dev.singlet.correction.crosschannel.Vectors.*;

import dev.singlet.correction.model.*;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.picture.*;
import java.util.*;

final class Tile {
    final int N, n, C, pad;
    final Fourier f;
    final Shrinkage s1, s2;
    final Torus torus;
    final TileBlur blur;
    final Tiling tiling;
    final float[] lap, taper, fade, t, t2, D, base, scale, el, ec;
    final float[][] hue, x, dh, inv, K, es, eq, g, xs, keep, pull;
    float[] cw;
    float rho, rho2, mu[];
    boolean masked;
    final float alpha = 1.7f;
    final int order = 2;

    Tile(Tiling tl, TileBlur b, int C, int pad) {
        tiling = tl;
        blur = b;
        this.C = C;
        this.pad = pad;
        N = tl.side();
        n = N * N;
        f = new Fourier(N, N);
        torus = new Torus(N);
        s1 = new Shrinkage(C, 2, n);
        s2 = new Shrinkage(C, order == 2 ? 3 : order == 3 ? 1 : 2, n);
        lap = f.gain((p, q) -> 4 - 2 * Math.cos(2 * Math.PI * p) - 2 * Math.cos(2 * Math.PI * q));
        taper = tl.taper();
        fade = tl.crossFade();
        t = new float[n];
        t2 = new float[n];
        D = new float[n];
        base = new float[n];
        scale = new float[n];
        el = new float[n];
        ec = new float[n];
        hue = new float[C][n];
        x = new float[C][n];
        dh = new float[C][n];
        inv = new float[C][n];
        K = new float[C][];
        es = new float[C][n];
        eq = new float[C][n];
        g = new float[C][];
        xs = new float[C][];
        keep = new float[C][];
        pull = new float[C][];
        mu = new float[C];
        cw = new float[C];
    }

    void guide(boolean adapt) {
        Arrays.fill(scale, 0);
        for (int c = 0; c < C; c++) {
            System.arraycopy(x[c], 0, hue[c], 0, n);
            torus.smooth(hue[c], 2);
            lift(hue[c], .03f);
            addProduct(scale, hue[c], hue[c]);
        }
        root(scale, scale);
        invert(scale);
        for (int c = 0; c < C; c++) multiply(hue[c], scale);
        affine(scale, (float) Math.sqrt(C), scale, 0);
        root(scale, scale);
        Arrays.fill(el, 0);
        Arrays.fill(ec, 0);
        float kl = 0f, kc = 0f;
        if (adapt && kl + kc > 0) {
            for (int k = 0; k < 2; k++) {
                Arrays.fill(t, 0);
                for (int c = 0; c < C; c++) {
                    torus.difference(x[c], 1 - k, k, 1, t2);
                    addProduct(t, hue[c], t2);
                    addProduct(ec, t2, t2);
                }
                addProduct(el, t, t);
            }
            add(ec, 0f - 1, el);
            torus.smooth(el, 3);
            torus.smooth(ec, 3);
            root(el, el);
            root(ec, ec);
        }
        affine(t, adapt ? 1 : 1f, base, 0);
        multiply(t, scale);
        multiply(t, taper);
        float rc = 1 / (float) Math.sqrt(C);
        multiply(el, scale);
        affine(el, kl * rc, el, 1);
        invert(el);
        multiply(el, t);
        multiply(ec, scale);
        affine(ec, kc * rc, ec, 1);
        invert(ec);
        multiply(ec, t);
        affine(s1.luma, 1f / rho, el, 0);
        affine(s2.luma, .5f / rho2, el, 0);
        affine(s1.chroma, 6f / rho, ec, 0);
        affine(s2.chroma, 1f / rho2, ec, 0);
    }

    static boolean anyBelowOne(float[] w) {
        for (float v : w) if (v < 1) return true;
        return false;
    }

    void load(Region fr, Observation o, Picture x0, Picture res, Picture wt, int depth, double err) {
        Region lr = new Region(fr.x() + pad, fr.y() + pad, N, N);
        Arrays.fill(base, 0);
        masked = 0 > 0;
        float light = 0, all = 0;
        Arrays.fill(el, 0);
        for (int c = 0; c < C; c++) {
            xs[c] = x0.plane(c).crop(lr).samples();
            System.arraycopy(xs[c], 0, x[c], 0, n);
            pull[c] = res.plane(c).window(fr.x(), fr.y(), N, N);
            multiply(pull[c], taper);
            keep[c] = wt.plane(c).window(fr.x(), fr.y(), N, N);
            masked |= anyBelowOne(keep[c]);
            float[] y = o.picture().plane(c).crop(fr).samples();
            var nz = o.noise().channel(c);
            lift(y, 0);
            if (err > 0)
                for (int k = 0; k < 2; k++) {
                    torus.difference(y, 1 - k, k, 1, t2);
                    multiply(t2, taper);
                    addProduct(el, t2, t2);
                }
            float m = mean(y);
            light += m / C;
            float dark = 0.002f;
            affine(y, (float) nz.slope(), y, (float) (nz.floor() + dark * nz.slope()));
            add(base, 1f / C, y);
            cw[c] = (float) nz.variance(m + .02f);
            all += cw[c] / C;
        }
        for (int c = 0; c < C; c++) cw[c] = (float) Math.pow(all / cw[c], 0f);
        if (err > 0) {
            torus.smooth(el, 4);
            add(base, (float) (err * err) * 1f / C, el);
        }
        torus.smooth(base, 1);
        float lam = 2f
                * (depth > 0 ? 1f : 1)
                * (float) Math.pow(o.noise().channel(C / 2).variance(0.2) / 7e-6, 1f - 1);
        affine(base, lam, base, 0);
        rho = mean(base) / (light + .03f) * 20f;
        rho2 = order == 1 ? 1e-12f : rho * .5f;
        affine(D, rho2, lap, rho);
        multiply(D, lap);
        affine(D, 1, D, 1e-6f);
        for (int c = 0; c < C; c++) {
            TileBlur.Local l = blur.over(fr.grown(-tiling.margin()), c, f);
            K[c] = l.transfer();
            float wb = o.mosaic() == null ? 1 : c == 1 ? .5f : .25f;
            mu[c] = .3f * (float) Math.pow(wb, 1f);
            affine(inv[c], 1, D, 0);
            add(inv[c], cw[c] * (masked ? mu[c] : 1), f.power(K[c]));
            add(inv[c], cw[c] * wb * 1f, l.variation());
            invert(inv[c]);
            Arrays.fill(dh[c], 0);
            if (masked) {
                affine(keep[c], 1 / mu[c], keep[c], 1);
                invert(keep[c]);
                affine(t, -1, keep[c], 1);
                multiply(pull[c], t);
                Arrays.fill(es[c], 0);
                Arrays.fill(t, 0);
                split(t, es[c], eq[c], keep[c], pull[c], alpha);
            } else {
                g[c] = pull[c];
                f.forward(g[c], g[c]);
                f.multiplyConjugate(g[c], K[c], g[c]);
            }
        }
        s1.restart();
        s2.restart();
    }

    static void split(float[] kd, float[] s, float[] q, float[] a, float[] b, float alpha) {
        for (int i = 0; i < s.length; i++) {
            float v = alpha * kd[i] + s[i], e = a[i] * v + b[i];
            q[i] = e + e - v;
            s[i] = v - alpha * e;
        }
    }

    static void update(float[] h, float[] iv, float[] t, float[] D, float k, float[] g) {
        for (int i = 0; i < h.length; i++) h[i] = iv[i] * (t[i] + D[i] * h[i] + k * g[i]);
    }

    void iterate(boolean last) {
        float r2 = (float) Math.sqrt(2), q2 = rho2 / rho;
        for (int c = 0; c < C; c++) {
            float[][] a = s1.d[c], b = s2.d[c];
            torus.difference(x[c], 1, 0, 1, a[0]);
            torus.difference(x[c], 0, 1, 1, a[1]);
            if (order > 1) torus.difference(a[0], -1, 0, 1, b[0]);
            if (order == 3) torus.addDifference(a[1], 0, -1, 1, b[0]);
            if (order == 2) {
                torus.difference(a[1], 0, -1, 1, b[1]);
                torus.difference(a[0], 0, 1, r2, b[2]);
            }
        }
        s1.step(hue);
        if (order > 1) s2.step(hue);
        for (int c = 0; c < C; c++) {
            float[][] a = s1.d[c], b = s2.d[c];
            if (order > 1) {
                torus.addDifference(b[0], 1, 0, q2, a[0]);
                torus.addDifference(b[order == 3 ? 0 : 1], 0, 1, q2, a[1]);
            }
            if (order == 2) torus.addDifference(b[2], 0, -1, q2 * r2, a[0]);
            torus.difference(a[0], -1, 0, -rho, t);
            torus.addDifference(a[1], 0, -1, -rho, t);
            f.forward(t, t);
            if (masked) {
                f.forward(eq[c], t2);
                f.multiplyConjugate(t2, K[c], t2);
                update(dh[c], inv[c], t, D, mu[c] * cw[c], t2);
            } else update(dh[c], inv[c], t, D, cw[c], g[c]);
            f.inverse(dh[c], x[c]);
            add(x[c], 1, xs[c]);
            if (masked && !last) {
                f.multiply(dh[c], K[c], t);
                f.inverse(t, t);
                split(t, es[c], eq[c], keep[c], pull[c], alpha);
            }
        }
    }

    void store(Region fr, Picture next) {
        Region lr = new Region(fr.x() + pad, fr.y() + pad, N, N), to = lr.within(next.bounds());
        for (int c = 0; c < C; c++) {
            add(x[c], -1, xs[c]);
            multiply(x[c], fade);
            float[] d = x[c], o = next.plane(c).samples();
            for (int y = to.y(); y < to.bottom(); y++)
                row(d, (y - lr.y()) * N + to.x() - lr.x(), o, y * next.width() + to.x(), to.width());
        }
    }

    static void row(float[] a, int i, float[] b, int j, int n) {
        for (int k = 0; k < n; k++) b[j + k] += a[i + k];
    }
}
