package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.ResidualDetail;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.solve.Deconvolution.Solution;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;

/**
 * The solver at one resolution. Each pass takes the residual of the whole-frame operator, in which the blur varies
 * continuously, and lets overlapping tiles work it off. What a tile gets wrong by holding its PSF constant shows in
 * the next residual, and the next pass has its tiles elsewhere.
 */
final class ScaleSolver {
    /** The share of a pass that goes to the whole-frame operator. */
    private static final double OPERATOR_SHARE = 0.25;

    /**
     * Kernels wider than this make the operator slow. A start from the coarser scale holds no finer detail, so that
     * scale's operator then blurs it nearly as well, in a quarter of the time.
     */
    private static final int WIDE_RADIUS = 60;

    private final FieldBlur blur;
    private final Schedule schedule;
    private final DataWeights.Terms terms;
    private final Region frame;
    private final Predicate<Region> needless;
    private final Optional<Region> wanted;

    /**
     * Prepares for samples that may be a part of the frame.
     *
     * @param frame the whole frame, in the samples' pixels
     * @param needless tells the tiles whose core may stay as the coarser scale left it
     * @param wanted at the finest scale, and there alone: where the result is needed
     */
    ScaleSolver(
            FieldBlur blur,
            Schedule schedule,
            DataWeights.Terms terms,
            Region frame,
            Predicate<Region> needless,
            Optional<Region> wanted) {
        this.blur = blur;
        this.schedule = schedule;
        this.terms = terms;
        this.frame = frame;
        this.needless = needless;
        this.wanted = wanted;
    }

    /** The same solver for one channel of the samples. */
    ScaleSolver only(int channel) {
        return new ScaleSolver(
                new FieldBlur(blur.layers().only(channel)), schedule.forOneChannel(), terms, frame, needless, wanted);
    }

    FieldBlur blur() {
        return blur;
    }

    /** In arbitrary units, for dividing up progress. */
    double work() {
        return (double) blur.field().width() * blur.field().height() * schedule.passes() * schedule.iterations();
    }

    /**
     * The sharp picture, from a guess at the frame. It reaches past the frame by the operator's margin, except at the
     * finest scale.
     */
    Solution solve(Samples samples, Picture guess, Progress progress) {
        return solve(samples, TileSource.of(guess, 0), progress);
    }

    /** The same, from what was found at the next coarser scale, which has this operator. */
    Solution refine(Samples samples, FieldBlur coarser, Picture found, Progress progress) {
        TileSource start = TileSource.doubled(found, coarser.margin());
        return blur.margin() > WIDE_RADIUS
                ? improve(samples, start, TileSource.doubled(coarser.apply(found), 0), progress)
                : solve(samples, start, progress);
    }

    private Solution solve(Samples samples, TileSource guess, Progress progress) {
        Picture start = picture(guess, blur.margin());
        return improve(samples, TileSource.of(start, blur.margin()), TileSource.of(blur.apply(start), 0), progress);
    }

    private Picture picture(TileSource view, int margin) {
        Region extent = new Region(0, 0, blur.field().width(), blur.field().height()).grown(margin);
        return new Picture(Parallel.map(blur.field().channels(), c -> view.plane(c, extent)));
    }

    private Solution improve(Samples samples, TileSource start, TileSource blurred, Progress progress) {
        Queue<TileSolver> idle = new ConcurrentLinkedQueue<>();
        var spectra = new NodeSpectra();
        double passes = schedule.passes();
        var pass = new TileSolver.Pass(samples, start, blurred, schedule.iterations(), false, schedule.hasty());
        try {
            for (int i = 0; ; i++) {
                boolean last = i == passes - 1;
                boolean finest = wanted.isPresent();
                int margin = last && finest ? 0 : blur.margin();
                // With depth the solver ignores some of the photo, and what that was is wanted afterwards.
                Picture rest = last && finest && !blur.layers().isFlat() ? blank() : null;
                Picture next = picture(pass.estimate(), margin);
                run(
                        pass,
                        i,
                        new TileSolver.Sums(next, margin, rest),
                        idle,
                        spectra,
                        progress.part((i + OPERATOR_SHARE) / passes, (i + 1) / passes));
                if (last) {
                    return new Solution(
                            next, Optional.ofNullable(rest).map(residual -> ResidualDetail.of(samples, residual)));
                }
                pass = new TileSolver.Pass(
                        samples,
                        TileSource.of(next, margin),
                        TileSource.of(blur.apply(next), 0),
                        schedule.iterations(),
                        true,
                        schedule.hasty());
            }
        } finally {
            idle.forEach(TileSolver::close);
        }
    }

    private Picture blank() {
        return new Picture(Parallel.map(
                blur.field().channels(),
                c -> new Plane(blur.field().width(), blur.field().height())));
    }

    /** One pass. */
    private void run(
            TileSolver.Pass pass,
            int number,
            TileSolver.Sums sums,
            Queue<TileSolver> idle,
            NodeSpectra spectra,
            Progress progress) {
        Tiling tiling = schedule.tiling();
        int channels = blur.field().channels();
        int beyond = Math.min(blur.margin(), tiling.margin());
        Region needed = wanted.filter(region -> number == schedule.passes() - 1)
                .orElse(pass.samples().light().bounds());
        tiling.forEach(
                frame.grown(beyond),
                needed.grown(beyond),
                number,
                progress,
                tile -> {
                    if (needless.test(tile.grown(-tiling.margin() / 2))) {
                        return;
                    }
                    TileSolver waiting = idle.poll();
                    TileSolver solver = waiting != null
                            ? waiting
                            : new TileSolver(
                                    tiling, new TileBlur(blur.layers(), spectra), channels, terms, schedule::prior);
                    try {
                        solver.improve(pass, tile, sums);
                    } finally {
                        idle.add(solver);
                    }
                },
                spectra::groupDone);
    }
}
