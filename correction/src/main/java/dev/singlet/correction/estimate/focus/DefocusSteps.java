package dev.singlet.correction.estimate.focus;

import java.util.ArrayList;
import java.util.List;

/** The amounts of defocus that are told apart: a pixel of blur apart near the focus, and wider apart far from it. */
record DefocusSteps(double[] pixels, int zero) {
    /** Far from the focus, each step is this share of the way there. */
    private static final double GROWTH = 0.14;

    /** The widest discs that a window can judge, as radii over its side. Little is ever far in front of the focus. */
    private static final double FARTHEST = 0.17;

    private static final double NEAREST = 0.1;

    /** For a photo; counted as in {@link Optics}. */
    static DefocusSteps of(PhotoWindows photo) {
        List<Double> steps = new ArrayList<>(List.of(0.0));
        int zero = 0;
        for (double radius = 1; radius <= FARTHEST * photo.band.side; radius += Math.max(1, GROWTH * radius)) {
            steps.add(radius * photo.factor);
            if (radius <= NEAREST * photo.band.side) {
                steps.add(0, -radius * photo.factor);
                zero++;
            }
        }
        return new DefocusSteps(steps.stream().mapToDouble(Double::doubleValue).toArray(), zero);
    }

    int count() {
        return pixels.length;
    }

    /** Where a defocus lies among the steps, with a fraction; beyond them, at the last. */
    double position(double defocus) {
        int step = 0;
        while (step < pixels.length - 2 && pixels[step + 1] < defocus) {
            step++;
        }
        return step + Math.max(0, Math.min(1, (defocus - pixels[step]) / (pixels[step + 1] - pixels[step])));
    }

    /** The inverse of {@link #position}. */
    double defocus(double position) {
        int step = Math.max(0, Math.min(pixels.length - 2, (int) position));
        return pixels[step] + (position - step) * (pixels[step + 1] - pixels[step]);
    }

    /** The position of the least of the steps' costs, refined by a parabola. */
    static double lowest(float[] costs) {
        int best = 0;
        for (int i = 1; i < costs.length; i++) {
            best = costs[i] < costs[best] ? i : best;
        }
        if (best == 0 || best == costs.length - 1) {
            return best;
        }
        double bend = costs[best - 1] - 2.0 * costs[best] + costs[best + 1];
        return best + (bend > 0 ? (costs[best - 1] - costs[best + 1]) / (2 * bend) : 0);
    }

    /** The cost at a position, on the parabola through the three nearest steps. */
    static float costAt(float[] costs, double position) {
        int middle = Math.max(1, Math.min(costs.length - 2, (int) Math.round(position)));
        double t = position - middle;
        return (float) (costs[middle]
                + t * (costs[middle + 1] - costs[middle - 1]) / 2
                + t * t * (costs[middle - 1] - 2.0 * costs[middle] + costs[middle + 1]) / 2);
    }
}
