package dev.singlet.correction.blind.trajectory;

import static dev.singlet.correction.blind.trajectory.MeanSpectrum.SIDE;

import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;

/** The path of a point's image during the exposure, as a cubic B-spline in time. It moves downhill in place. */
public final class Trajectory {
    /** Enough control points for a loop or a double bend. */
    private static final int CONTROLS = 7;

    /** The moments at which the path is drawn: less than a pixel apart. */
    private static final int MOMENTS = 48;

    /** Each control point's share in the place at each moment. */
    private static final double[][] BASIS = basis();

    /** The standard deviation in radians of a random path's steady bend, and of its bends by chance, at each control. */
    private static final double BEND = 0.5;

    private static final double MOMENTUM = 0.7;

    /** x and y of each control point in turn, in pixels. */
    private final double[] controls = new double[2 * CONTROLS];

    private final double[] velocity = new double[2 * CONTROLS];
    private double misfit = Double.POSITIVE_INFINITY;

    /** A random path of about this length in pixels, at a steady speed. */
    Trajectory(Random random, double length) {
        double heading = 2 * Math.PI * random.nextDouble();
        double bend = BEND * random.nextGaussian();
        for (int c = 1; c < CONTROLS; c++) {
            heading += bend + BEND * random.nextGaussian();
            // The control points of a clamped spline lie closer together at its ends.
            double gap = Math.min(3, Math.min(c, CONTROLS - c)) / 3.0 * length / (CONTROLS - 3);
            controls[2 * c] = controls[2 * c - 2] + gap * Math.cos(heading);
            controls[2 * c + 1] = controls[2 * c - 1] + gap * Math.sin(heading);
        }
    }

    double misfit() {
        return misfit;
    }

    /** Magnifies the path. */
    public void zoom(double factor) {
        Arrays.setAll(controls, i -> factor * controls[i]);
    }

    /**
     * One step of about this many pixels down the slope.
     *
     * @param withSlope gives the misfit of a kernel, and replaces its weights by their slopes
     */
    void descend(ToDoubleFunction<float[]> withSlope, double stepPixels) {
        float[] grid = drawn(0, 0);
        misfit = withSlope.applyAsDouble(grid);
        double[] slope = new double[controls.length];
        for (int t = 0; t < MOMENTS; t++) {
            Cell cell = Cell.at(place(t, 0), place(t, 1));
            double across = (grid[cell.index(1, 0)] - grid[cell.index(0, 0)]) * (1 - cell.v())
                    + (grid[cell.index(1, 1)] - grid[cell.index(0, 1)]) * cell.v();
            double down = (grid[cell.index(0, 1)] - grid[cell.index(0, 0)]) * (1 - cell.u())
                    + (grid[cell.index(1, 1)] - grid[cell.index(1, 0)]) * cell.u();
            for (int c = 0; c < CONTROLS; c++) {
                // The outer control points rule fewer moments, and would lag behind.
                double share = BASIS[t][c] / Math.min(4, Math.min(c + 1, CONTROLS - c));
                slope[2 * c] += share * across;
                slope[2 * c + 1] += share * down;
            }
        }
        double rms = Math.sqrt(Arrays.stream(slope).map(s -> s * s).sum() / slope.length) + Double.MIN_NORMAL;
        for (int i = 0; i < controls.length; i++) {
            velocity[i] = MOMENTUM * velocity[i] + (1 - MOMENTUM) * slope[i] / rms;
            controls[i] -= stepPixels * velocity[i];
        }
    }

    /** The path as a kernel, with its light centred. */
    Kernel kernel() {
        double[] centre = new double[2];
        for (int t = 0; t < MOMENTS; t++) {
            centre[0] += place(t, 0) / MOMENTS;
            centre[1] += place(t, 1) / MOMENTS;
        }
        Plane grid = new Plane(SIDE, SIDE, drawn(SIDE / 2.0 - centre[0], SIDE / 2.0 - centre[1]));
        return Kernel.normalised(new Plane(SIDE - 1, SIDE - 1, grid.window(1, 1, SIDE - 1, SIDE - 1)));
    }

    private float[] drawn(double dx, double dy) {
        float[] grid = new float[SIDE * SIDE];
        for (int t = 0; t < MOMENTS; t++) {
            Cell cell = Cell.at(place(t, 0) + dx, place(t, 1) + dy);
            grid[cell.index(0, 0)] += (float) ((1 - cell.u()) * (1 - cell.v()));
            grid[cell.index(1, 0)] += (float) (cell.u() * (1 - cell.v()));
            grid[cell.index(0, 1)] += (float) ((1 - cell.u()) * cell.v());
            grid[cell.index(1, 1)] += (float) (cell.u() * cell.v());
        }
        return grid;
    }

    private double place(int moment, int axis) {
        double place = 0;
        for (int c = 0; c < CONTROLS; c++) {
            place += BASIS[moment][c] * controls[2 * c + axis];
        }
        return place;
    }

    /** The four pixels round a place on a grid that wraps round, and how far between them it lies. */
    private record Cell(int left, int top, double u, double v) {
        static Cell at(double x, double y) {
            return new Cell((int) Math.floor(x), (int) Math.floor(y), x - Math.floor(x), y - Math.floor(y));
        }

        int index(int right, int below) {
            return Math.floorMod(top + below, SIDE) * SIDE + Math.floorMod(left + right, SIDE);
        }
    }

    private static double[][] basis() {
        double[][] basis = new double[MOMENTS][CONTROLS];
        for (int t = 0; t < MOMENTS; t++) {
            double time = (t + 0.5) / MOMENTS * (CONTROLS - 3);
            Arrays.setAll(basis[t], c -> spline(c, 3, time));
        }
        return basis;
    }

    /** The recursion of Cox and de Boor, on whole-numbered knots that are repeated at both ends. */
    private static double spline(int index, int degree, double time) {
        if (degree == 0) {
            return knot(index) <= time && time < knot(index + 1) ? 1 : 0;
        }
        return ramp(index, degree, time) * spline(index, degree - 1, time)
                + (1 - ramp(index + 1, degree, time)) * spline(index + 1, degree - 1, time);
    }

    private static double ramp(int index, int degree, double time) {
        return (time - knot(index)) / Math.max(1, knot(index + degree) - knot(index));
    }

    private static int knot(int index) {
        return Math.max(0, Math.min(CONTROLS - 3, index - 3));
    }
}
