package dev.singlet.profiles.export;

import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The polynomial in the radius about a given centre that comes nearest to something measured over a frame.
 *
 * @param coefficients one for each power
 * @param worstError the most that it misses anywhere, in the unit of what was measured
 */
record RadialFit(double[] coefficients, double worstError) {
    /** Along each side; several for each coefficient. */
    private static final int SAMPLES = 11;

    /** Where the radius is 0, and how many pixels from there it is 1. */
    record Axes(double centreX, double centreY, double unitPixels) {
        double radius(double x, double y) {
            return Math.hypot(x - centreX, y - centreY) / unitPixels;
        }
    }

    /** A factor that is Σ c·r^power. */
    static RadialFit ofValue(Region frame, Axes axes, DoubleBinaryOperator value, int... powers) {
        return fit(frame, axes, List.of(value), List.of((x, y) -> 1), powers);
    }

    /** A displacement in pixels that is (p − centre) · Σ c·r^power. */
    static RadialFit ofShift(
            Region frame, Axes axes, DoubleBinaryOperator shiftX, DoubleBinaryOperator shiftY, int... powers) {
        return fit(
                frame,
                axes,
                List.of(shiftX, shiftY),
                List.of((x, y) -> x - axes.centreX(), (x, y) -> y - axes.centreY()),
                powers);
    }

    private static RadialFit fit(
            Region frame,
            Axes axes,
            List<DoubleBinaryOperator> parts,
            List<DoubleBinaryOperator> levers,
            int[] powers) {
        List<double[]> rows = new ArrayList<>();
        RealVector measured = new ArrayRealVector(SAMPLES * SAMPLES * parts.size());
        for (int down = 0; down < SAMPLES; down++) {
            for (int across = 0; across < SAMPLES; across++) {
                double x = frame.x() + (frame.width() - 1.0) * across / (SAMPLES - 1);
                double y = frame.y() + (frame.height() - 1.0) * down / (SAMPLES - 1);
                for (int part = 0; part < parts.size(); part++) {
                    double[] row = new double[powers.length];
                    for (int term = 0; term < row.length; term++) {
                        row[term] = levers.get(part).applyAsDouble(x, y) * Math.pow(axes.radius(x, y), powers[term]);
                    }
                    measured.setEntry(rows.size(), parts.get(part).applyAsDouble(x, y));
                    rows.add(row);
                }
            }
        }
        RealMatrix terms = new Array2DRowRealMatrix(rows.toArray(double[][]::new));
        RealVector solution = new SingularValueDecomposition(terms).getSolver().solve(measured);
        RealVector missed = terms.operate(solution).subtract(measured);
        double worst = 0;
        for (int first = 0; first < rows.size(); first += parts.size()) {
            worst = Math.max(worst, missed.getSubVector(first, parts.size()).getNorm());
        }
        return new RadialFit(solution.toArray(), worst);
    }
}
