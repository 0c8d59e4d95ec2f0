package dev.singlet.correction.estimate.focus;

import java.util.Arrays;
import java.util.function.DoubleFunction;

/** One window's cost at each step of defocus, worked out only where it is asked for. */
final class CostCurve {
    /** In steps. */
    private static final double CLOSE = 0.25;

    private final DefocusSteps steps;
    private final PhotoWindows.Window window;
    private final DoubleFunction<Candidate> candidates;
    private final WindowLikelihood likelihood;
    private final float[] costs;

    CostCurve(
            DefocusSteps steps,
            PhotoWindows.Window window,
            DoubleFunction<Candidate> candidates,
            WindowLikelihood likelihood) {
        this.steps = steps;
        this.window = window;
        this.candidates = candidates;
        this.likelihood = likelihood;
        costs = new float[steps.count()];
        Arrays.fill(costs, Float.POSITIVE_INFINITY);
    }

    /** Works out one step, and those that lie a multiple of the stride from it. */
    void sample(int step, int stride) {
        for (int i = step % stride; i < costs.length; i += stride) {
            evaluate(i);
        }
    }

    private boolean evaluate(int step) {
        if (step < 0 || step >= costs.length || costs[step] < Float.POSITIVE_INFINITY) {
            return false;
        }
        float cost = (float) likelihood.cost(window, candidates.apply(steps.pixels()[step]));
        // Light far beyond any sensor's range overflows a float, and then says nothing.
        costs[step] = Float.isFinite(cost) ? cost : 0;
        return true;
    }

    /** Goes downhill from the best step so far, and returns the position of the least cost. */
    double descend() {
        for (boolean moved = true; moved; ) {
            int best = 0;
            for (int i = 1; i < costs.length; i++) {
                best = costs[i] < costs[best] ? i : best;
            }
            int middle = Math.max(1, Math.min(costs.length - 2, best));
            moved = evaluate(middle - 1);
            moved |= evaluate(middle);
            moved |= evaluate(middle + 1);
        }
        return DefocusSteps.lowest(costs);
    }

    /** By how much the cost has risen this many steps to either side of its least. */
    double depth(int apart) {
        int best = (int) Math.round(descend());
        double side = Double.POSITIVE_INFINITY;
        for (int step : new int[] {Math.max(0, best - apart), Math.min(costs.length - 1, best + apart)}) {
            evaluate(step);
            side = Math.min(side, costs[step]);
        }
        return side - costs[best];
    }

    /** The least cost between the steps. A clean photo's curve is too pointed for a parabola through whole steps. */
    double bottom() {
        double position = descend();
        float[] near = new float[3];
        for (int i = 0; i < near.length; i++) {
            near[i] = (float) likelihood.cost(window, candidates.apply(steps.defocus(position + (i - 1) * CLOSE)));
        }
        float least = DefocusSteps.costAt(near, DefocusSteps.lowest(near));
        return Float.isFinite(least) ? least : 0;
    }
}
