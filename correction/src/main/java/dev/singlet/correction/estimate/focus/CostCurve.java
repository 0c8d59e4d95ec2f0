package dev.singlet.correction.estimate.focus;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** One window's cost at each step of defocus, worked out only where it is asked for. */
final class CostCurve {
    /** In steps. */
    private static final double CLOSE = 0.25;

    private final DefocusSteps steps;
    private final ReducedPhoto.Window window;
    private final Candidates candidates;
    private final WindowLikelihood likelihood;
    private final float[] costs;

    CostCurve(DefocusSteps steps, ReducedPhoto.Window window, Candidates candidates, WindowLikelihood likelihood) {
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
        float cost = (float) likelihood.cost(window, candidates.at(steps.pixels()[step]));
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

    /** Works out the neighbours of every step that comes within this cost of the best, until none is left. */
    void explore(double within) {
        for (boolean moved = true; moved; ) {
            double bar = DefocusSteps.costAt(costs, descend()) + within;
            moved = false;
            for (int i = 0; i < costs.length; i++) {
                if (costs[i] < bar) {
                    moved |= evaluate(i - 1);
                    moved |= evaluate(i + 1);
                }
            }
        }
    }

    /** The costs; those that were not worked out lie on a line between their neighbours. */
    float[] costs() {
        float[] filled = costs.clone();
        for (int i = 0, last = -1; i <= filled.length; i++) {
            if (i == filled.length || costs[i] < Float.POSITIVE_INFINITY) {
                float from = costs[last < 0 ? i : last];
                float to = i == filled.length ? from : costs[i];
                for (int gap = last + 1; gap < i; gap++) {
                    filled[gap] = from + (to - from) * (gap - last) / (i - last);
                }
                last = i;
            }
        }
        return filled;
    }

    /** Of one window with several hues, the roughly sampled curve of the hue that explains it best. */
    static CostCurve best(
            DefocusSteps steps, List<ReducedPhoto.Window> hues, Candidates candidates, WindowLikelihood likelihood) {
        List<CostCurve> curves = hues.stream()
                .map(window -> new CostCurve(steps, window, candidates, likelihood))
                .toList();
        curves.forEach(curve -> curve.sample(steps.zero(), 3));
        return Collections.min(curves, Comparator.comparingDouble(CostCurve::least));
    }

    /** The blur at the step that costs least. */
    Candidate likeliest() {
        return candidates.at(steps.pixels()[(int) Math.round(descend())]);
    }

    float least() {
        return DefocusSteps.costAt(costs, descend());
    }

    ReducedPhoto.Window window() {
        return window;
    }

    /** The least cost between the steps. A clean photo's curve is too pointed for a parabola through whole steps. */
    double bottom() {
        double position = descend();
        float[] near = new float[3];
        for (int i = 0; i < near.length; i++) {
            near[i] = (float) likelihood.cost(window, candidates.at(steps.defocus(position + (i - 1) * CLOSE)));
        }
        float least = DefocusSteps.costAt(near, DefocusSteps.lowest(near));
        return Float.isFinite(least) ? least : 0;
    }
}
