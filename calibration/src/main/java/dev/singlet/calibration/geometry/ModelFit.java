package dev.singlet.calibration.geometry;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/**
 * The terms, each of order 1 or less, that make a model's misses smallest. A term with a finite spread is drawn towards
 * 0, the more the worse the model fits; that decides between terms which the data can hardly tell apart.
 *
 * @param error the root mean square of the misses
 */
record ModelFit(double[] terms, double error) {
    static final double FREE = Double.POSITIVE_INFINITY;

    /** Real misses are smooth and not independent, so however many there are, they count as this many. */
    private static final double INDEPENDENT_MISSES = 40;

    /** The first pass learns how large the misses are, and the others weigh the spreads against that. */
    private static final int PASSES = 3;

    private static final int MOST_STEPS = 50;
    private static final double DERIVATIVE_STEP = 1e-7;

    static ModelFit of(UnaryOperator<double[]> misses, double[] start, double[] spreads) {
        ModelFit fit = new ModelFit(start, rootMeanSquare(misses.apply(start)));
        int count = misses.apply(start).length;
        for (int pass = 0; pass < PASSES; pass++) {
            double pull = fit.error() * Math.sqrt(count / INDEPENDENT_MISSES);
            UnaryOperator<double[]> penalised = terms -> {
                double[] all = Arrays.copyOf(misses.apply(terms), count + terms.length);
                for (int i = 0; i < terms.length; i++) {
                    all[count + i] = pull * terms[i] / spreads[i];
                }
                return all;
            };
            double[] terms = new LevenbergMarquardtOptimizer()
                    .optimize(new LeastSquaresBuilder()
                            .start(fit.terms())
                            .target(new double[count + start.length])
                            .model(point -> withSlopes(penalised, point.toArray()))
                            .checker((step, before, after) -> step >= MOST_STEPS)
                            .maxIterations(Integer.MAX_VALUE)
                            .maxEvaluations(Integer.MAX_VALUE)
                            .build())
                    .getPoint()
                    .toArray();
            fit = new ModelFit(terms, rootMeanSquare(misses.apply(terms)));
        }
        return fit;
    }

    private static Pair<RealVector, RealMatrix> withSlopes(UnaryOperator<double[]> function, double[] terms) {
        double[] values = function.apply(terms);
        double[][] slopes = new double[values.length][terms.length];
        for (int term = 0; term < terms.length; term++) {
            double[] nudged = terms.clone();
            nudged[term] += DERIVATIVE_STEP;
            double[] moved = function.apply(nudged);
            for (int i = 0; i < values.length; i++) {
                slopes[i][term] = (moved[i] - values[i]) / DERIVATIVE_STEP;
            }
        }
        return new Pair<>(new ArrayRealVector(values, false), new Array2DRowRealMatrix(slopes, false));
    }

    private static double rootMeanSquare(double[] values) {
        return Math.sqrt(Arrays.stream(values).map(value -> value * value).sum() / values.length);
    }
}
