package dev.singlet.correction.crosschannel;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.model.*;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.*;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.psf.*;
import java.util.*;
import java.util.concurrent.*;
import org.opencv.imgproc.Imgproc;

public final class CrossChannel implements Deconvolution {
    final FieldBlur blur;
    final PsfField field;
    final CrossChannel coarser;
    final int depth;
    final double err;
    final int N, margin, core, pad, C;
    final Map<List<Integer>, float[]> corners = new ConcurrentHashMap<>();

    public CrossChannel(LensBlur b, CorrectionSettings s) {
        this(b.field(), 0, b.modelError());
    }

    CrossChannel(PsfField f, int depth, double err) {
        field = f;
        blur = new FieldBlur(f);
        this.depth = depth;
        pad = blur.margin();
        C = f.channels();
        this.err = err;
        N = depth == 0 ? 96 : 64;
        margin = depth == 0 ? 16 : 12;
        core = N - 2 * margin;
        coarser = depth < 1
                ? new CrossChannel(
                        new PsfField(
                                (f.width() + 1) / 2,
                                (f.height() + 1) / 2,
                                f.columns(),
                                f.rows(),
                                f.kernels().stream().map(CrossChannel::half).toList()),
                        depth + 1,
                        err)
                : null;
    }

    static Kernel half(Kernel k) {
        int rx = (k.radiusX() + 1) / 2, ry = (k.radiusY() + 1) / 2;
        float[] t = {-1 / 16f, 0, 9 / 16f, 1, 9 / 16f, 0, -1 / 16f};
        Plane p = new Plane(2 * rx + 1, 2 * ry + 1);
        for (int y = -ry; y <= ry; y++)
            for (int x = -rx; x <= rx; x++) {
                float s = 0;
                for (int j = -3; j <= 3; j++)
                    if (t[j + 3] != 0)
                        for (int i = -3; i <= 3; i++) s += t[i + 3] * t[j + 3] * k.at(2 * x + i, 2 * y + j);
                p.set(x + rx, y + ry, s);
            }
        return Kernel.normalised(p);
    }

    public Picture solve(Observation o, Progress p) {
        return latent(o).crop(new Region(pad, pad, field.width(), field.height()));
    }

    Picture latent(Observation o) {
        Picture x;
        int W = field.width(), H = field.height();
        if (coarser == null) x = o.picture().crop(o.picture().bounds().grown(pad));
        else {
            int w = coarser.field.width(), h = coarser.field.height();
            Picture small = new Picture(Parallel.map(
                    C,
                    c -> OpenCv.resized(
                            o.picture().plane(c).crop(new Region(0, 0, 2 * w, 2 * h)), w, h, Imgproc.INTER_AREA)));
            Picture s = coarser.latent(new Observation(small, null, null, o.clipLevel(), o.noise()));
            x = new Picture(Parallel.map(
                    C,
                    c -> OpenCv.resized(s.plane(c), 2 * s.width(), 2 * s.height(), Imgproc.INTER_CUBIC)
                            .crop(new Region(2 * coarser.pad - pad, 2 * coarser.pad - pad, W + 2 * pad, H + 2 * pad))));
        }
        int passes = depth == 0 ? 3 : 3, its = depth == 0 ? 10 : 10;
        Tiling tiling = new Tiling(N, margin);
        Queue<Tile> pool = new ConcurrentLinkedQueue<>();
        TileBlur tb = new TileBlur(field);
        for (int pass = 0; pass < passes; pass++) {
            Picture x0 = x;
            List<Plane> g = new ArrayList<>(), wt = new ArrayList<>();
            for (int c = 0; c < C; c++) {
                Plane r = blur.apply(x0.plane(c), c), w = new Plane(W, H);
                for (int y = 0; y < H; y++) resid(o, c, y, r.samples(), w.samples());
                g.add(r);
                wt.add(w);
            }
            Picture next = new Picture(x0.planes().stream().map(Plane::copy).toList());
            int ps = pass;
            for (List<Region> group : tiling.groups(o.picture().bounds().grown(Math.min(pad, 16)), pass))
                Parallel.forEach(group.size(), i -> {
                    Tile t = pool.poll();
                    if (t == null) t = new Tile(tiling, tb, C, pad);
                    t.load(group.get(i), o, x0, new Picture(g), new Picture(wt), depth, err);
                    for (int it = 0; it < its; it++) {
                        if (it % 100 == 0) t.guide(ps > 0 || it > 0 || 0 > 0);
                        t.iterate(it == its - 1);
                    }
                    t.store(group.get(i), next);
                    pool.add(t);
                });
            x = next;
        }
        return x;
    }

    static void resid(Observation o, int c, int y, float[] rs, float[] w) {
        float[] ys = o.picture().plane(c).samples();
        int W = o.picture().width();
        for (int xx = 0, i = y * W; xx < W; xx++, i++) {
            boolean on = o.measured(xx, y, c) && (ys[i] < o.clipLevel() || rs[i] < ys[i]);
            rs[i] = on ? ys[i] - rs[i] : 0;
            w[i] = on ? 1 : 0;
        }
    }
}
