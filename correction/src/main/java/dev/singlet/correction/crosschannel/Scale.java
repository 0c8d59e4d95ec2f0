package dev.singlet.correction.crosschannel;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The solver at one resolution. Each pass takes the residual of the whole-frame operator, in which the blur varies
 * continuously, and lets overlapping tiles work it off. What a tile gets wrong by holding its PSF constant shows in
 * the next residual, and the next pass has its tiles elsewhere.
 */
final class Scale {
    /** The share of a pass that goes to the whole-frame operator. */
    private static final double OPERATOR_SHARE = 0.25;

    private final FieldBlur blur;
    private final TileBlur tileBlur;
    private final Schedule schedule;
    private final Uncertainty.Terms terms;

    Scale(PsfField field, Schedule schedule, Uncertainty.Terms terms) {
        blur = new FieldBlur(field);
        tileBlur = new TileBlur(field);
        this.schedule = schedule;
        this.terms = terms;
    }

    FieldBlur blur() {
        return blur;
    }

    /** In arbitrary units, for dividing up progress. */
    double work() {
        return (double) blur.field().width() * blur.field().height() * schedule.passes() * schedule.iterations();
    }

    /** Improves, in place, an estimate that reaches past the frame by the operator's margin. */
    void improve(Samples samples, Picture estimate, Progress progress) {
        Queue<TileSolver> idle = new ConcurrentLinkedQueue<>();
        double passes = schedule.passes();
        try {
            for (int i = 0; i < passes; i++) {
                Picture before = new Picture(
                        Parallel.map(estimate.channels(), c -> estimate.plane(c).copy()));
                var pass = new TileSolver.Pass(samples, before, blur.apply(before), schedule.iterations(), i > 0);
                run(pass, i, estimate, idle, progress.part((i + OPERATOR_SHARE) / passes, (i + 1) / passes));
            }
        } finally {
            idle.forEach(TileSolver::close);
        }
    }

    private void run(TileSolver.Pass pass, int number, Picture next, Queue<TileSolver> idle, Progress progress) {
        Tiling tiling = schedule.tiling();
        int channels = next.channels();
        Region area = pass.blurred().bounds().grown(Math.min(blur.margin(), tiling.margin()));
        List<List<Region>> groups = tiling.groups(area, number);
        double count = groups.stream().mapToInt(List::size).sum();
        AtomicInteger done = new AtomicInteger();
        for (List<Region> tiles : groups) {
            Parallel.forEach(tiles.size(), i -> {
                TileSolver waiting = idle.poll();
                TileSolver solver = waiting != null ? waiting : new TileSolver(tiling, tileBlur, channels, terms);
                try {
                    solver.improve(pass, tiles.get(i), next);
                } finally {
                    idle.add(solver);
                }
                progress.reached(done.incrementAndGet() / count);
            });
        }
    }
}
