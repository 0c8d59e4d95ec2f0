package dev.singlet.profiles.model;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/** A least-squares problem with far more values than unknowns, summed as it comes: the x that minimises Σ (slopes · x + miss)². */
final class NormalEquations {
    /** The lower triangle. */
    private final double[][] curvature;

    private final double[] gradient;

    NormalEquations(int unknowns) {
        curvature = new double[unknowns][];
        Arrays.setAll(curvature, i -> new double[i + 1]);
        gradient = new double[unknowns];
    }

    void add(double[] slopes, double miss) {
        for (int i = 0; i < gradient.length; i++) {
            double slope = slopes[i];
            double[] row = curvature[i];
            gradient[i] += slope * miss;
            for (int j = 0; j < row.length; j++) {
                row[j] += slope * slopes[j];
            }
        }
    }

    /**
     * Adds a problem whose unknowns depend linearly on these: for each link, its unknown {@code theirs} grows by {@code
     * factors} for each unit of {@code ours}.
     */
    void add(NormalEquations part, double weight, int[] theirs, int[] ours, double[] factors) {
        for (int a = 0; a < ours.length; a++) {
            double factor = weight * factors[a];
            double[] row = curvature[ours[a]];
            gradient[ours[a]] += factor * part.gradient[theirs[a]];
            for (int b = 0; b < ours.length; b++) {
                if (ours[b] <= ours[a]) {
                    row[ours[b]] += factor
                            * factors[b]
                            * part.curvature[Math.max(theirs[a], theirs[b])][Math.min(theirs[a], theirs[b])];
                }
            }
        }
    }

    /** Adds weight · (x + miss)² for one unknown. */
    void pull(int unknown, double weight, double miss) {
        curvature[unknown][unknown] += weight;
        gradient[unknown] += weight * miss;
    }

    double[] solve() {
        return solve(new double[gradient.length]);
    }

    /** With each unknown held to 0 by this much more weight. Every unknown must have been pulled. */
    double[] solve(double[] damping) {
        double[][] whole = new double[gradient.length][gradient.length];
        for (int i = 0; i < whole.length; i++) {
            for (int j = 0; j < i; j++) {
                whole[i][j] = curvature[i][j];
                whole[j][i] = curvature[i][j];
            }
            // The last digits keep rounding from making the matrix indefinite.
            whole[i][i] = curvature[i][i] * (1 + 1e-9) + damping[i];
        }
        return new CholeskyDecomposition(new Array2DRowRealMatrix(whole, false), 0, 0)
                .getSolver()
                .solve(new ArrayRealVector(gradient).mapMultiplyToSelf(-1))
                .toArray();
    }
}
