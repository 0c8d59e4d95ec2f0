package dev.singlet.profiles;

/**
 * Radial distortion. What a perfect lens would put at p lies in the photo at c + (p − c)(1 + k1 r² + k2 r⁴ + k3 r⁶),
 * where c is the centre and r = |p − c| / {@code unitPixels}. A negative k1 is barrel distortion. Positions are in
 * pixels, with (0, 0) at the middle of the first.
 *
 * @param unitPixels the radius at which r is 1: half the diagonal of the frame that was measured
 */
public record Distortion(double centreX, double centreY, double unitPixels, double k1, double k2, double k3) {
    public Distortion {
        if (!(unitPixels > 0 && Double.isFinite(centreX + centreY + unitPixels + k1 + k2 + k3))) {
            throw new IllegalArgumentException("distortion needs finite numbers and a unit above 0");
        }
    }

    /** The factor in the formula, for a position in the undistorted picture. */
    public double stretchAt(double x, double y) {
        double r2 = ((x - centreX) * (x - centreX) + (y - centreY) * (y - centreY)) / (unitPixels * unitPixels);
        return 1 + r2 * (k1 + r2 * (k2 + r2 * k3));
    }

    /** Where in the photo a position of the undistorted picture lies. */
    public double distortedX(double x, double y) {
        return centreX + (x - centreX) * stretchAt(x, y);
    }

    /** See {@link #distortedX}. */
    public double distortedY(double x, double y) {
        return centreY + (y - centreY) * stretchAt(x, y);
    }
}
