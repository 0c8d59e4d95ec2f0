package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;

/** Finds the bad samples that the pattern's own texture hid: those that a fit misses by far, while it meets the next. */
final class ResidualOutliers {
    /** Times the RMS miss of the frame and of the samples round about. Noise stays below this in a billion samples. */
    private static final float STANDS_OUT = 8;

    /** Samples of the same colour lie within this many pixels, on a Bayer sensor too. */
    private static final int REACH = 2;

    private ResidualOutliers() {}

    /** Takes them out of the residual and of both weights, and tells how many there were. */
    static int leaveOut(Plane residual, Plane fitted, Plane heldOut) {
        float[] misses = residual.samples();
        float usual = (float) Math.sqrt(Planes.dot(residual, residual, heldOut) / heldOut.sum());
        int count = 0;
        for (int i = 0; i < misses.length; i++) {
            if (Math.abs(misses[i]) > STANDS_OUT * usual
                    && fitted.samples()[i] + heldOut.samples()[i] > 0
                    && isAlone(residual, i % residual.width(), i / residual.width(), fitted, heldOut)) {
                misses[i] = 0;
                fitted.samples()[i] = 0;
                heldOut.samples()[i] = 0;
                count++;
            }
        }
        return count;
    }

    private static boolean isAlone(Plane residual, int x, int y, Plane fitted, Plane heldOut) {
        Region round = new Region(x, y, 1, 1).grown(REACH).within(Planes.bounds(residual));
        double squares = 0;
        int count = 0;
        for (int row = round.y(); row < round.bottom(); row++) {
            for (int column = round.x(); column < round.right(); column++) {
                if ((row != y || column != x) && fitted.at(column, row) + heldOut.at(column, row) > 0) {
                    squares += residual.at(column, row) * residual.at(column, row);
                    count++;
                }
            }
        }
        return Math.abs(residual.at(x, y)) > STANDS_OUT * Math.sqrt(squares / count);
    }
}
