package dev.singlet.calibration.scenes;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.registration.WindowShift;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * How far one channel of the stopped-down shots lies from their reference channel. Stopping down does not cure that, so
 * it is taken out of the sharp picture, and then shows in the PSFs. Most of a scene's detail is the same in all channels.
 *
 * @param terms in pixels: a shift each way, and the radial shift's terms in r and r³, with r in half diagonals
 */
record LateralColour(Region frame, double[] terms) {
    /** Windows along the longer side, and the side of each. They find shifts of up to a quarter of it. */
    private static final int COLUMNS = 14;

    private static final int WINDOW = 64;

    /** Below this, a window shows noise or an edge between two colours. */
    private static final double LEAST_COHERENCE = 0.8;

    /** Holds each term to 0 with the weight of this many windows, which decides those that nothing else does. */
    private static final double PRIOR_WINDOWS = 0.05;

    /** A window that misses by this many pixels counts half. */
    private static final double HALVING_MISS = 0.15;

    private static final int ROUNDS = 4;

    /** Where a channel shows, in windows of one shot, what the reference has. Both are {@link Motion#detail}. */
    static List<WindowShift.Result> measure(Plane channel, Plane reference) {
        int step = Math.max(WINDOW, Math.max(channel.width(), channel.height()) / COLUMNS);
        int columns = Math.max(2, channel.width() / step);
        int rows = Math.max(2, channel.height() / step);
        List<WindowShift.Result> found = new ArrayList<>();
        try (WindowShift shifts = new WindowShift(WINDOW)) {
            for (int i = 0; i < columns * rows; i++) {
                Region window = new Region(
                        (channel.width() - WINDOW) * (i % columns) / (columns - 1),
                        (channel.height() - WINDOW) * (i / columns) / (rows - 1),
                        WINDOW,
                        WINDOW);
                shifts.measure(channel, window, reference.crop(window))
                        .filter(result -> result.coherence() >= LEAST_COHERENCE)
                        .ifPresent(found::add);
            }
        }
        return found;
    }

    static LateralColour of(List<WindowShift.Result> windows, Region frame) {
        LateralColour fit = new LateralColour(frame, new double[4]);
        for (int round = 0; round < ROUNDS; round++) {
            RealMatrix normal = MatrixUtils.createRealIdentityMatrix(4).scalarMultiply(PRIOR_WINDOWS);
            RealVector right = new ArrayRealVector(4);
            for (WindowShift.Result window : windows) {
                double miss = round == 0
                        ? 0
                        : fit.at(window.centre()).minus(window.shift()).length() / HALVING_MISS;
                RealMatrix basis = fit.basis(window.centre());
                RealMatrix weighted = basis.transpose().scalarMultiply(1 / (1 + miss * miss));
                normal = normal.add(weighted.multiply(basis));
                right = right.add(new ArrayRealVector(weighted.operate(
                        new double[] {window.shift().x(), window.shift().y()})));
            }
            fit = new LateralColour(
                    frame, new LUDecomposition(normal).getSolver().solve(right).toArray());
        }
        return fit;
    }

    /** The step from where the reference channel shows something to where this one does. */
    Point at(Point pixel) {
        Point place = place(pixel);
        return new Point(terms[0], terms[1]).plus(place.times(terms[2] + terms[3] * Math.pow(place.length(), 2)));
    }

    private RealMatrix basis(Point pixel) {
        Point place = place(pixel);
        Point cubed = place.times(Math.pow(place.length(), 2));
        return MatrixUtils.createRealMatrix(
                new double[][] {{1, 0, place.x(), cubed.x()}, {0, 1, place.y(), cubed.y()}});
    }

    private Point place(Point pixel) {
        return pixel.minus(new Point(frame.width() - 1, frame.height() - 1).times(0.5))
                .times(2 / Math.hypot(frame.width(), frame.height()));
    }
}
