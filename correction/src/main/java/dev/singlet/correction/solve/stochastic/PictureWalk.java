package dev.singlet.correction.solve.stochastic;

import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Walks on a sharp picture, with a chain for each channel. The chains take turns often, so all move together. */
final class PictureWalk {
    /** The offers of one turn. Few enough to count as lock-step, and enough to keep a channel in the cache. */
    private static final int TURN = 512;

    private final PeriodicGrid canvas;
    private final float[][] sharp;
    private final SplittableRandom random;

    /**
     * A channel's part in a walk.
     *
     * @param counted 1 at the blurred pixels that are fitted
     * @param free 1 at the sharp pixels that may change
     */
    record Task(Likelihood likelihood, float[] counted, float[] free) {}

    /** @param sharp the channels on the canvas, which are changed in place */
    PictureWalk(PeriodicGrid canvas, float[][] sharp, SplittableRandom random) {
        this.canvas = canvas;
        this.sharp = sharp;
        this.random = random;
    }

    /** 1 at the pixels that can throw light into the frame. */
    static float[] withinReach(PeriodicGrid canvas, int reach) {
        Region area = canvas.frame().grown(reach);
        float[] marks = canvas.blank();
        for (int y = area.y(); y < area.bottom(); y++) {
            Arrays.fill(marks, y * canvas.width() + area.x(), y * canvas.width() + area.right(), 1);
        }
        return marks;
    }

    /** A sweep makes as many offers as there are free pixels. */
    void run(List<Task> tasks, LocalPenalty prior, RandomWalk.Gait gait, int sweeps) {
        List<RandomWalk> chains = new ArrayList<>();
        for (int c = 0; c < tasks.size(); c++) {
            Task task = tasks.get(c);
            boolean[] open = new boolean[task.free().length];
            for (int i = 0; i < open.length; i++) {
                open[i] = task.free()[i] > 0;
            }
            Objective objective = new Objective(sharp, c, canvas.width(), task.likelihood(), prior);
            chains.add(new RandomWalk(objective, open, canvas.width(), gait, random));
        }
        int longest = chains.stream().mapToInt(RandomWalk::size).max().orElseThrow();
        boolean worthIt = longest > 0;
        for (int sweep = 0; sweep < sweeps && worthIt; sweep++) {
            for (int c = 0; c < tasks.size(); c++) {
                tasks.get(c).likelihood().refresh(sharp[c], tasks.get(c).counted());
            }
            for (int done = 0; done < longest; done += TURN) {
                for (RandomWalk chain : chains) {
                    chain.wander(Math.max(0, Math.min(TURN, chain.size() - done)));
                }
            }
            worthIt = false;
            for (RandomWalk chain : chains) {
                worthIt |= chain.endSweep();
            }
        }
    }
}
