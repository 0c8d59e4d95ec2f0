package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.parallel.Pool;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The solver at one resolution. Each pass takes the residual of the whole-frame operator, in which the blur varies
 * continuously, and lets overlapping tiles work it off. What a tile gets wrong by holding its PSF constant shows in
 * the next residual, and the next pass has its tiles elsewhere.
 */
final class ScaleSolver {
    /** The share of a pass that goes to the whole-frame operator. */
    private static final double OPERATOR_SHARE = 0.25;

    /** Kernels wider than this make the operator slow, and a start that holds no finer detail does without it. */
    private static final int WIDE_RADIUS = 60;

    /**
     * @param sharp reaches past the frame by the operator's margin
     * @param residual the samples less the blur of that
     */
    record Solved(Picture sharp, int margin, Picture residual) {}

    private final FieldBlur blur;
    private final Schedule schedule;
    private final DataWeights.Terms terms;
    private final Region frame;
    private final Predicate<Region> needless;

    /**
     * Prepares for samples that may be a part of the frame.
     *
     * @param frame the whole frame, in the samples' pixels
     * @param needless tells the tiles whose core may stay as the coarser scale left it
     */
    ScaleSolver(FieldBlur blur, Schedule schedule, DataWeights.Terms terms, Region frame, Predicate<Region> needless) {
        this.blur = blur;
        this.schedule = schedule;
        this.terms = terms;
        this.frame = frame;
        this.needless = needless;
    }

    FieldBlur blur() {
        return blur;
    }

    /** In arbitrary units, for dividing up progress. */
    double work() {
        return (double) blur.field().width() * blur.field().height() * schedule.passes() * schedule.iterations();
    }

    /** From a guess at the sharp frame, and the blur that a coarser scale gave it if there was one. */
    Solved solve(Samples samples, TileSource guess, @Nullable TileSource blurredGuess, Progress progress) {
        Region extent = samples.light().bounds().grown(blur.margin());
        var spectra = new NodeSpectra();
        double passes = schedule.passes();
        Picture estimate = picture(guess, extent);
        Picture residual = estimate;
        try (var solvers = new Pool<>(
                () -> new TileSolver(
                        schedule.tiling(),
                        new TileBlur(blur.layers(), spectra),
                        samples.light().channels(),
                        terms,
                        schedule.prior()),
                TileSolver::close)) {
            for (int i = 0; i < passes; i++) {
                TileSource start = TileSource.of(estimate, blur.margin());
                Picture blurred = i == 0 && blurredGuess != null && blur.margin() > WIDE_RADIUS
                        ? picture(blurredGuess, samples.light().bounds())
                        : blur.apply(estimate);
                var pass = new TileSolver.Pass(samples, start, TileSource.of(blurred, 0), schedule.iterations(), i > 0);
                residual = i == passes - 1 ? Pictures.sum(samples.light(), -1, blurred) : estimate;
                estimate = picture(start, extent);
                var sums = new TileSolver.Sums(estimate, extent, i == passes - 1 ? residual : null);
                int beyond = Math.min(blur.margin(), schedule.tiling().margin());
                schedule.tiling()
                        .forEach(
                                frame.grown(beyond),
                                samples.light().bounds().grown(beyond),
                                i,
                                progress.part((i + OPERATOR_SHARE) / passes, (i + 1) / passes),
                                tile -> {
                                    if (!needless.test(
                                            tile.grown(-schedule.tiling().margin() / 2))) {
                                        solvers.use(solver -> solver.improve(pass, tile, sums));
                                    }
                                },
                                spectra::groupDone);
            }
        }
        return new Solved(estimate, blur.margin(), residual);
    }

    private Picture picture(TileSource view, Region extent) {
        return new Picture(Parallel.map(blur.field().channels(), c -> view.plane(c, extent)));
    }
}
