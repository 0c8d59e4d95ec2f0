package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.picture.Plane;

/**
 * A smooth light over a frame, on any scale.
 *
 * @param plane whose pixel i lies on the frame's pixel factor · i
 */
public record Brightness(Plane plane, int factor) {
    /** The light at a place of the frame, over that in its middle. */
    public double at(double x, double y) {
        return plane.at((int) (x / factor), (int) (y / factor)) / plane.at(plane.width() / 2, plane.height() / 2);
    }

    /** This light over another of the same frame. */
    public Brightness over(Brightness other) {
        return new Brightness(Planes.combine(plane, other.plane, (own, others) -> own / others), factor);
    }
}
