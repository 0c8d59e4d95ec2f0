package dev.singlet.profiles.optics;

import java.util.List;

/** A ray in millimetres, with z along the axis from the vertex of the surface that it last met. Tracing moves it. */
final class Ray {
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
     * Goes through the first {@code count} surfaces by Snell's law; false if it misses one or is reflected.
     *
     * @param indices of the material behind each surface
     * @param rims whether a surface's rim stops the ray
     */
    boolean pass(List<Surface> surfaces, int count, double[] indices, boolean rims) {
        for (int i = 0; i < count; i++) {
            Surface surface = surfaces.get(i);
            z -= i == 0 ? 0 : surfaces.get(i - 1).thickness();
            // The sphere is c (x² + y² + z²) = 2z. This root is the near one, and stays exact as c goes to 0.
            double c = surface.curvature();
            double off = c * (x * x + y * y + z * z) - 2 * z;
            double towards = dz - c * (x * dx + y * dy + z * dz);
            double incidence = Math.sqrt(towards * towards - c * off);
            double distance = off / (towards + incidence);
            x += distance * dx;
            y += distance * dy;
            z += distance * dz;
            double ratio = (i == 0 ? 1 : indices[i - 1]) / indices[i];
            double bend = Math.sqrt(1 - ratio * ratio * (1 - incidence * incidence)) - ratio * incidence;
            dx = ratio * dx - bend * c * x;
            dy = ratio * dy - bend * c * y;
            dz = ratio * dz + bend * (1 - c * z);
            if (!(dz > 0) || (rims && x * x + y * y > surface.clearRadius() * surface.clearRadius())) {
                return false;
            }
        }
        return true;
    }

    double xAt(double plane) {
        return x + (plane - z) * dx / dz;
    }

    double yAt(double plane) {
        return y + (plane - z) * dy / dz;
    }
}
