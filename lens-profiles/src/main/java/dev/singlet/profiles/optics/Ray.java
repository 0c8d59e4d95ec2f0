package dev.singlet.profiles.optics;

import java.util.List;

/** A ray in millimetres, with z along the axis from the vertex of the surface that it last met. Tracing moves it. */
final class Ray {
    /** Finer than the chief ray is aimed; Newton's method gets there in three or four steps. */
    private static final double SETTLED_MM = 1e-11;

    private static final int MOST_STEPS = 20;

    double x;
    double y;
    double z;
    double dx;
    double dy;
    double dz;

    /** Starts at a point level with the first vertex, with these slopes against the axis. */
    void start(double atX, double atY, double slopeX, double slopeY) {
        x = atX;
        y = atY;
        z = 0;
        dz = 1 / Math.sqrt(1 + slopeX * slopeX + slopeY * slopeY);
        dx = slopeX * dz;
        dy = slopeY * dz;
    }

    /**
     * Goes through the first {@code count} surfaces by Snell's law; false if it misses one or is totally reflected.
     *
     * @param indices of the material behind each surface
     * @param rims whether rims and obscurations stop the ray
     */
    boolean pass(List<Surface> surfaces, int count, double[] indices, boolean rims) {
        for (int i = 0; i < count; i++) {
            Surface surface = surfaces.get(i);
            z -= i == 0 ? 0 : surfaces.get(i - 1).thickness();
            double ratio = (i == 0 ? 1 : indices[i - 1]) / indices[i];
            double c = surface.curvature();
            if (surface.asphere().isSphere()) {
                meetConic(c, 0);
                bend(surface, ratio, -c * x, -c * y, 1 - c * z);
            } else {
                passAsphere(surface, ratio);
            }
            if (!(dz > 0) || (rims && !surface.opening().passes(x * x + y * y))) {
                return false;
            }
        }
        return true;
    }

    /** The conic is c (x² + y² + (1 + k) z²) = 2z. This root is the near one, and stays exact as c goes to 0. */
    private void meetConic(double c, double k) {
        double off = c * (x * x + y * y + (1 + k) * z * z) - 2 * z;
        double towards = dz - c * (x * dx + y * dy + (1 + k) * z * dz);
        advance(off / (towards + Math.sqrt(towards * towards - c * (1 + k * dz * dz) * off)));
    }

    /** Newton's method along the ray. A ray that does not settle on the surface ends as NaN, and so is lost. */
    private void passAsphere(Surface surface, double ratio) {
        double c = surface.curvature();
        Asphere shape = surface.asphere();
        advance(-z / dz);
        // A strong polynomial may cancel most of its conic, so the start is whichever lies nearer: that, or the
        // vertex's plane.
        double planeX = x;
        double planeY = y;
        double planeGap = Math.abs(shape.sag(c, x * x + y * y));
        meetConic(c, shape.conic());
        double conicGap = Math.abs(shape.sag(c, x * x + y * y) - z);
        if (Double.isNaN(conicGap) || planeGap < conicGap) {
            x = planeX;
            y = planeY;
            z = 0;
        }
        for (int step = 0; step < MOST_STEPS; step++) {
            double squared = x * x + y * y;
            double steepness = shape.steepness(c, squared);
            double gap = shape.sag(c, squared) - z;
            if (Math.abs(gap) < SETTLED_MM) {
                double scale = 1 / Math.sqrt(1 + steepness * steepness * squared);
                bend(surface, ratio, -steepness * x * scale, -steepness * y * scale, scale);
                return;
            }
            advance(gap / (dz - steepness * (x * dx + y * dy)));
        }
        dz = Double.NaN;
    }

    private void advance(double distance) {
        x += distance * dx;
        y += distance * dy;
        z += distance * dz;
    }

    /** Bends at a surface with this unit normal, by the ratio of the indices before and behind it. */
    private void bend(Surface surface, double ratio, double normalX, double normalY, double normalZ) {
        double incidence = dx * normalX + dy * normalY + dz * normalZ;
        if (surface.mirror()) {
            // The lens is unfolded here, so z is turned round as well.
            dx -= 2 * incidence * normalX;
            dy -= 2 * incidence * normalY;
            dz = 2 * incidence * normalZ - dz;
            z = -z;
            return;
        }
        double bend = Math.sqrt(1 - ratio * ratio * (1 - incidence * incidence)) - ratio * incidence;
        dx = ratio * dx + bend * normalX;
        dy = ratio * dy + bend * normalY;
        dz = ratio * dz + bend * normalZ;
    }

    double xAt(double plane) {
        return x + (plane - z) * dx / dz;
    }

    double yAt(double plane) {
        return y + (plane - z) * dy / dz;
    }
}
