package dev.singlet.targets.registration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * The warp through a set of matches, some of which may be wrong. The bumps get only as much freedom as the matches
 * give evidence for, so a flat sheet keeps the plain model, which carries best to the corners.
 *
 * @param errorPixels the median distance by which the warp misses a match
 */
public record WarpFit(Warp warp, List<Match> matches, double errorPixels) {
    /** A homography takes four; two more show whether it fits. */
    public static final int LEAST_MATCHES = 6;

    /** The first Gauss-Newton step finds the affine part, and the next the keystone and the distortion. */
    private static final int PLAIN_STEPS = 4;

    private static final int STEPS_WITH_BUMPS = 3;

    /** How large k1, k2 and k3 are in real lenses. This tames them when the sheet leaves the corners empty. */
    private static final double[] RADIAL_SPREAD = {0.2, 0.05, 0.03};

    /** The heights of bumps to try, against the matches' own scatter. */
    private static final double[] BUMP_HEIGHTS = {0.01, 0.3, 1, 3, 10, 30, 100, 300};

    /** Keeps terms that the matches do not yet decide at their value. */
    private static final double DAMPING = 1e-9;

    /** A match that misses by this many times the median counts half. */
    private static final double OUTLIER_MEDIANS = 3;

    /** No match is better than this, however well a few of them agree. */
    private static final double LEAST_ERROR_PIXELS = 0.003;

    /** The fit for a photo of this size; nothing if the matches are too few or contradict any view of a plane. */
    public static Optional<WarpFit> of(List<Match> matches, int width, int height) {
        if (matches.size() < LEAST_MATCHES) {
            return Optional.empty();
        }
        Warp warp = new Warp(width, height);
        double[] misses = new double[matches.size()];
        double error = LEAST_ERROR_PIXELS;
        for (int step = 0; step < PLAIN_STEPS + STEPS_WITH_BUMPS; step++) {
            int free = step < PLAIN_STEPS ? Warp.FIRST_BUMP : warp.terms().length;
            Equations equations = new Equations(warp, free, error);
            for (int i = 0; i < misses.length; i++) {
                double doubt = misses[i] / (OUTLIER_MEDIANS * error);
                equations.add(matches.get(i), matches.get(i).weight() / (1 + doubt * doubt));
            }
            try {
                equations.solveIntoWarp();
            } catch (NonPositiveDefiniteMatrixException degenerate) {
                return Optional.empty();
            }
            Arrays.setAll(misses, i -> missPixels(warp, matches.get(i)));
            if (!Arrays.stream(misses).allMatch(Double::isFinite)) {
                return Optional.empty();
            }
            error = Math.max(LEAST_ERROR_PIXELS, new Median().evaluate(misses));
        }
        return Optional.of(new WarpFit(warp, List.copyOf(matches), error));
    }

    private static double missPixels(Warp warp, Match match) {
        return warp.toPattern(match.pixel()).minus(match.pattern()).length() * warp.scaleAt(match.pixel());
    }

    /** The normal equations of one step for the first {@code free} terms, in units of the matches' scatter. */
    private static final class Equations {
        private final Warp warp;
        private final int free;
        private final double errorPixels;
        private final double[][] normal;
        private final double[] pull;
        private double squares;
        private int count;

        Equations(Warp warp, int free, double errorPixels) {
            this.warp = warp;
            this.free = free;
            this.errorPixels = errorPixels;
            normal = new double[free][free];
            pull = new double[free];
        }

        void add(Match match, double weight) {
            double[] slopesX = new double[warp.terms().length];
            double[] slopesY = new double[warp.terms().length];
            Point miss = match.pattern().minus(warp.toPattern(match.pixel(), slopesX, slopesY));
            double scale = warp.scaleAt(match.pixel());
            double precision = weight * (Double.isFinite(scale) ? Math.pow(scale / errorPixels, 2) : 1);
            for (int i = 0; i < free; i++) {
                pull[i] += precision * (slopesX[i] * miss.x() + slopesY[i] * miss.y());
                for (int j = 0; j <= i; j++) {
                    normal[i][j] += precision * (slopesX[i] * slopesX[j] + slopesY[i] * slopesY[j]);
                }
            }
            squares += precision * Math.pow(miss.length(), 2);
            count += 2;
        }

        void solveIntoWarp() {
            Step best = step(BUMP_HEIGHTS[0]);
            for (int i = 1; i < BUMP_HEIGHTS.length && free > Warp.FIRST_BUMP && count > 4 * Warp.FIRST_BUMP; i++) {
                Step other = step(BUMP_HEIGHTS[i]);
                best = other.cost() < best.cost() ? other : best;
            }
            for (int i = 0; i < free; i++) {
                warp.terms()[i] += best.change()[i];
            }
        }

        /** The step, and minus twice the log of its marginal likelihood with the scatter left free. */
        private Step step(double bumpHeight) {
            double[][] matrix = new double[free][free];
            double[] right = pull.clone();
            double rest = squares;
            double cost = 0;
            for (int i = 0; i < free; i++) {
                for (int j = 0; j <= i; j++) {
                    matrix[i][j] = normal[i][j];
                    matrix[j][i] = normal[i][j];
                }
                matrix[i][i] += DAMPING * (1 + normal[i][i]);
                if (i >= Warp.HOMOGRAPHY_TERMS) {
                    double spread = i < Warp.FIRST_BUMP
                            ? RADIAL_SPREAD[i - Warp.HOMOGRAPHY_TERMS]
                            : bumpHeight * errorPixels / warp.halfDiagonal();
                    double stiffness = 1 / (spread * spread);
                    matrix[i][i] += stiffness;
                    right[i] -= stiffness * warp.terms()[i];
                    rest += stiffness * warp.terms()[i] * warp.terms()[i];
                    cost -= Math.log(stiffness);
                }
            }
            CholeskyDecomposition cholesky = new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 0, 0);
            double[] change =
                    cholesky.getSolver().solve(new ArrayRealVector(right)).toArray();
            RealMatrix root = cholesky.getLT();
            for (int i = 0; i < free; i++) {
                rest -= change[i] * right[i];
                cost += 2 * Math.log(root.getEntry(i, i));
            }
            return new Step(change, cost + (count - Warp.HOMOGRAPHY_TERMS) * Math.log(Math.max(rest, DAMPING)));
        }
    }

    private record Step(double[] change, double cost) {}
}
