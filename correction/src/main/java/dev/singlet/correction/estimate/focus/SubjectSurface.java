package dev.singlet.correction.estimate.focus;

import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The defocus of the photo's subject across the frame. For a flat scene it may tilt; for one with depth it is
 * one number.
 *
 * @param terms the defocus in the middle, and its change from there to the right and to the bottom edge
 * @param share how much of the evidence lies on it
 */
record SubjectSurface(double[] terms, double share) {
    /** In steps: a cell this far from the surface is not on it. */
    private static final double WIDTH = 1.6;

    /** In steps: photographers focus on their subject, so the farther out of focus a part is, the less likely it is it. */
    private static final double USUAL_MISS = 6;

    /** With less evidence than this many sure windows give, the focus is taken to be as calibrated. */
    private static final double LEAST_SUPPORT = 1;

    /** A scene with this share of its evidence on one surface is flat. */
    static final double FLAT = 0.75;

    /** In steps: a defocus or a tilt below these is within the estimate's own error, and the measured PSFs are better. */
    private static final double LEAST_DEFOCUS = 0.45;

    private static final double LEAST_TILT = 0.6;

    /** Those grow with the misfit of the lens model past this one, by up to the next factor. */
    private static final double USUAL_MISFIT = 0.04;

    private static final double MOST_ERROR = 3;

    /** At a place given as shares of the frame's width and height. */
    double at(double across, double down) {
        double[] powers = powers(across, down);
        double sum = 0;
        for (int i = 0; i < terms.length; i++) {
            sum += terms[i] * powers[i];
        }
        return sum;
    }

    private static double[] powers(double across, double down) {
        double x = 2 * across - 1;
        double y = 2 * down - 1;
        return new double[] {1, x, y};
    }

    /** From the cells, each of which counts as far as it is sure, and the lens that judged them in this state. */
    static SubjectSurface of(DefocusCosts costs, LensModel lens, LensState state) {
        double unit = costs.steps.unit();
        double[] found =
                IntStream.range(0, costs.count()).mapToDouble(costs::likeliest).toArray();
        double[] weights = new double[found.length];
        for (int cell = 0; cell < weights.length; cell++) {
            double sureness = Math.pow(
                    Math.min(costs.excess(cell, found[cell] - 2 * unit), costs.excess(cell, found[cell] + 2 * unit))
                            / DepthBeliefs.QUIET,
                    2);
            weights[cell] = costs.cell(cell).voice() * sureness / (1 + sureness);
        }
        double mode = 0;
        double most = LEAST_SUPPORT;
        for (double step : costs.steps.pixels()) {
            double support = 0;
            for (int cell = 0; cell < found.length; cell++) {
                support += weights[cell] * nearness(found[cell] - step, unit);
            }
            support /= 1 + Math.pow(step / unit / USUAL_MISS, 4);
            if (support > most) {
                most = support;
                mode = step;
            }
        }
        if (most == LEAST_SUPPORT) {
            return new SubjectSurface(new double[] {0}, 1);
        }
        double error = unit * Math.max(1, Math.min(MOST_ERROR, lens.misfit() / USUAL_MISFIT));
        SubjectSurface level = new SubjectSurface(new double[] {mode}, 0).refitted(costs, found, weights, 1);
        SubjectSurface tilted = level.refitted(costs, found, weights, 3);
        double tilt = Math.abs(tilted.terms[1]) + Math.abs(tilted.terms[2]);
        if (tilted.share >= FLAT && tilt > LEAST_TILT * error) {
            return tilted;
        }
        return state.extension() == 1 && Math.abs(level.terms[0]) < LEAST_DEFOCUS * error
                ? new SubjectSurface(new double[] {0}, level.share)
                : level;
    }

    /** Tukey's weight. */
    private static double nearness(double miss, double unit) {
        return Math.pow(Math.max(0, 1 - Math.pow(miss / (WIDTH * unit), 2)), 2);
    }

    private SubjectSurface refitted(DefocusCosts costs, double[] found, double[] weights, int count) {
        SubjectSurface surface = this;
        for (int round = 0; round < 6; round++) {
            RealMatrix normal = MatrixUtils.createRealIdentityMatrix(count).scalarMultiply(count == 1 ? 1e-3 : 1);
            double[] moments = new double[count];
            double on = 0;
            for (int cell = 0; cell < found.length; cell++) {
                double[] powers = powers(costs.across(cell), costs.down(cell));
                double near =
                        nearness(found[cell] - surface.at(costs.across(cell), costs.down(cell)), costs.steps.unit());
                on += near > 0 ? weights[cell] : 0;
                for (int i = 0; i < count; i++) {
                    moments[i] += near * weights[cell] * powers[i] * found[cell];
                    for (int j = 0; j < count; j++) {
                        normal.addToEntry(i, j, near * weights[cell] * powers[i] * powers[j]);
                    }
                }
            }
            // The level itself is free; only the slopes are held back where there is little to go by.
            normal.addToEntry(0, 0, count == 1 ? 0 : 1e-3 - 1);
            double all = Arrays.stream(weights).sum();
            surface = new SubjectSurface(
                    new LUDecomposition(normal)
                            .getSolver()
                            .solve(new ArrayRealVector(moments))
                            .toArray(),
                    (on + 1) / (all + 1));
        }
        return surface;
    }
}
