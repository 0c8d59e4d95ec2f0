package dev.singlet.calibration.estimation;

import dev.singlet.imaging.picture.Plane;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Finds the smooth factor between a model and its shot, which is exposure, uneven light and vignetting in one. Its
 * logarithm is a cubic spline.
 */
final class Lighting {
    /** Along the longer side: enough for a lamp's hot spot, too few to pass for a PSF's halo. */
    private static final int INTERVALS = 8;

    /** Pixels each way that are summed before their ratio is taken. */
    private static final int BLOCK = 4;

    /** Ties neighbouring coefficients together, against a mean weight of 1 each, so that gaps are bridged. */
    private static final double STIFFNESS = 1e-5;

    /** A cubic B-spline is spread over this many coefficients. */
    private static final int ORDER = 4;

    private final double interval;
    private final int columns;
    private final int count;

    private Lighting(int width, int height) {
        interval = (double) Math.max(width, height) / INTERVALS;
        columns = (int) ((width - 1) / interval) + ORDER;
        count = columns * ((int) ((height - 1) / interval) + ORDER);
    }

    /** The factor at every pixel. Model and shot must be positive on the whole. */
    static Plane between(Plane model, Plane shot, Plane weight) {
        Lighting spline = new Lighting(shot.width(), shot.height());
        return spline.evaluate(spline.fit(model, shot, weight), shot.width(), shot.height());
    }

    private double[] fit(Plane model, Plane shot, Plane weight) {
        double[][] normal = new double[count][count];
        double[] right = new double[count];
        for (int top = 0; top + BLOCK <= shot.height(); top += BLOCK) {
            for (int left = 0; left + BLOCK <= shot.width(); left += BLOCK) {
                double weights = 0;
                double expected = 0;
                double seen = 0;
                for (int y = top; y < top + BLOCK; y++) {
                    for (int x = left; x < left + BLOCK; x++) {
                        weights += weight.at(x, y);
                        expected += weight.at(x, y) * model.at(x, y);
                        seen += weight.at(x, y) * shot.at(x, y);
                    }
                }
                if (expected > 0 && seen > 0) {
                    double middle = (BLOCK - 1) / 2.0;
                    double trust = expected * expected / weights;
                    observe(left + middle, top + middle, Math.log(seen / expected), trust, normal, right);
                }
            }
        }
        stiffen(normal);
        return new CholeskyDecomposition(MatrixUtils.createRealMatrix(normal), Double.MAX_VALUE, 0)
                .getSolver()
                .solve(new ArrayRealVector(right, false))
                .toArray();
    }

    private void observe(double x, double y, double value, double trust, double[][] normal, double[] right) {
        double[] across = basis(x);
        double[] down = basis(y);
        int first = span(y) * columns + span(x);
        int[] places = new int[ORDER * ORDER];
        double[] shares = new double[ORDER * ORDER];
        for (int i = 0; i < places.length; i++) {
            places[i] = first + i / ORDER * columns + i % ORDER;
            shares[i] = down[i / ORDER] * across[i % ORDER];
        }
        for (int i = 0; i < places.length; i++) {
            right[places[i]] += trust * shares[i] * value;
            for (int j = 0; j < places.length; j++) {
                normal[places[i]][places[j]] += trust * shares[i] * shares[j];
            }
        }
    }

    private void stiffen(double[][] normal) {
        double tie = STIFFNESS * interval * interval;
        for (int i = 0; i < count; i++) {
            normal[i][i] += STIFFNESS * tie;
            for (int j : new int[] {(i + 1) % columns == 0 ? count : i + 1, i + columns}) {
                if (j < count) {
                    normal[i][i] += tie;
                    normal[j][j] += tie;
                    normal[i][j] -= tie;
                    normal[j][i] -= tie;
                }
            }
        }
    }

    private Plane evaluate(double[] coefficients, int width, int height) {
        Plane factor = new Plane(width, height);
        double[][] across = new double[width][];
        for (int x = 0; x < width; x++) {
            across[x] = basis(x);
        }
        for (int y = 0; y < height; y++) {
            double[] down = basis(y);
            double[] line = new double[columns];
            for (int i = 0; i < ORDER * columns; i++) {
                line[i % columns] += down[i / columns] * coefficients[span(y) * columns + i];
            }
            for (int x = 0; x < width; x++) {
                double logarithm = 0;
                for (int i = 0; i < ORDER; i++) {
                    logarithm += across[x][i] * line[span(x) + i];
                }
                factor.set(x, y, (float) Math.exp(logarithm));
            }
        }
        return factor;
    }

    private int span(double position) {
        return (int) (position / interval);
    }

    private double[] basis(double position) {
        double t = position / interval - span(position);
        double s = 1 - t;
        return new double[] {
            s * s * s / 6, (4 - 6 * t * t + 3 * t * t * t) / 6, (4 - 6 * s * s + 3 * s * s * s) / 6, t * t * t / 6
        };
    }
}
