package dev.singlet.targets.registration;

import dev.singlet.imaging.picture.Region;

/**
 * A smooth mapping between a photo's pixels and a pattern that hangs before the camera.
 *
 * <pre>pattern = homography(p · (1 + k1 r² + k2 r⁴ + k3 r⁶) + bumps(p))</pre>
 *
 * Here p is the pixel measured from the frame's middle in half diagonals, and r its length. The bumps are broad
 * Gaussians that take up the curl of a sheet. Past the frame they fade and the polynomial levels off.
 */
public final class Warp {
    static final int HOMOGRAPHY_TERMS = 8;
    static final int RADIAL_TERMS = 3;
    static final int FIRST_BUMP = HOMOGRAPHY_TERMS + RADIAL_TERMS;

    /** The spacing and the sigma of the bumps in half diagonals: a sheet curls over a third of its width or more. */
    private static final double BUMP_SPACING = 0.3;

    /** Nearer than this to the homography's horizon, nothing is mapped. */
    private static final double LEAST_DEPTH = 0.05;

    private static final int NEWTON_STEPS = 12;
    private static final double NEWTON_TOLERANCE_PIXELS = 1e-6;

    private final int width;
    private final int height;
    private final double halfDiagonal;
    private final int bumpColumns;
    private final int bumpRows;
    private final double[] terms;

    /** The warp that sends every pixel to the origin, from which a fit starts. */
    Warp(int width, int height) {
        this.width = width;
        this.height = height;
        halfDiagonal = Math.hypot(width, height) / 2;
        bumpColumns = (int) Math.ceil(width / halfDiagonal / BUMP_SPACING) + 2;
        bumpRows = (int) Math.ceil(height / halfDiagonal / BUMP_SPACING) + 2;
        terms = new double[FIRST_BUMP + 2 * bumpColumns * bumpRows];
    }

    /** The photo's pixels. */
    public Region frame() {
        return new Region(0, 0, width, height);
    }

    /** The place of the pattern that a pixel sees; NaN beyond the pattern's horizon. */
    public Point toPattern(Point pixel) {
        return toPattern(pixel, new double[0], new double[0]);
    }

    /** The pixel that sees a place of the pattern; NaN if none does. */
    public Point toPixel(Point pattern) {
        Point pixel = new Point((width - 1) / 2.0, (height - 1) / 2.0);
        for (int i = 0; i < NEWTON_STEPS; i++) {
            Point here = toPattern(pixel);
            Point alongX = toPattern(pixel.plus(new Point(1, 0))).minus(here);
            Point alongY = toPattern(pixel.plus(new Point(0, 1))).minus(here);
            Point miss = pattern.minus(here);
            Point step = new Point(miss.cross(alongY), alongX.cross(miss)).times(1 / alongX.cross(alongY));
            pixel = pixel.plus(step.times(Math.min(1, halfDiagonal / step.length())));
            if (step.length() < NEWTON_TOLERANCE_PIXELS) {
                return pixel;
            }
        }
        return new Point(Double.NaN, Double.NaN);
    }

    /** The pixels that one unit of the pattern spans, near this pixel. */
    public double scaleAt(Point pixel) {
        Point here = toPattern(pixel);
        Point alongX = toPattern(pixel.plus(new Point(1, 0))).minus(here);
        Point alongY = toPattern(pixel.plus(new Point(0, 1))).minus(here);
        return 1 / Math.sqrt(Math.abs(alongX.cross(alongY)));
    }

    double halfDiagonal() {
        return halfDiagonal;
    }

    /** The live terms: the homography's, the radial ones, then x and y of each bump. Only a fit changes them. */
    double[] terms() {
        return terms;
    }

    /** Also fills in the derivatives of the result's x and y by each term, unless those arrays are empty. */
    Point toPattern(Point pixel, double[] slopesX, double[] slopesY) {
        double px = (pixel.x() - (width - 1) / 2.0) / halfDiagonal;
        double py = (pixel.y() - (height - 1) / 2.0) / halfDiagonal;
        double r2 = px * px + py * py;
        double[] across = bumps(px, bumpColumns);
        double[] down = bumps(py, bumpRows);
        double x = px * stretch(r2);
        double y = py * stretch(r2);
        int term = FIRST_BUMP;
        for (double row : down) {
            for (double column : across) {
                x += row * column * terms[term++];
                y += row * column * terms[term++];
            }
        }
        double depth = 1 + terms[6] * x + terms[7] * y;
        if (!(depth > LEAST_DEPTH)) {
            return new Point(Double.NaN, Double.NaN);
        }
        double u = (terms[0] * x + terms[1] * y + terms[2]) / depth;
        double v = (terms[3] * x + terms[4] * y + terms[5]) / depth;
        for (int axis = 0; axis < 2 && slopesX.length > 0; axis++) {
            double[] slopes = axis == 0 ? slopesX : slopesY;
            double value = axis == 0 ? u : v;
            slopes[3 * axis] = x / depth;
            slopes[3 * axis + 1] = y / depth;
            slopes[3 * axis + 2] = 1 / depth;
            slopes[6] = -value * x / depth;
            slopes[7] = -value * y / depth;
            double byX = (terms[3 * axis] - value * terms[6]) / depth;
            double byY = (terms[3 * axis + 1] - value * terms[7]) / depth;
            for (int k = 0; k < RADIAL_TERMS; k++) {
                slopes[HOMOGRAPHY_TERMS + k] = (byX * px + byY * py) * levelledPower(r2, k + 1);
            }
            term = FIRST_BUMP;
            for (double row : down) {
                for (double column : across) {
                    slopes[term++] = row * column * byX;
                    slopes[term++] = row * column * byY;
                }
            }
        }
        return new Point(u, v);
    }

    private double stretch(double r2) {
        double stretch = 1;
        for (int k = 0; k < RADIAL_TERMS; k++) {
            stretch += terms[HOMOGRAPHY_TERMS + k] * levelledPower(r2, k + 1);
        }
        return stretch;
    }

    /** r2 to the nth power up to the frame's corner; beyond it, a bounded curve that leaves with the same slope. */
    private static double levelledPower(double r2, int n) {
        if (r2 > 1) {
            return 1 + n * (1 - 1 / r2);
        }
        double power = r2;
        for (int i = 1; i < n; i++) {
            power *= r2;
        }
        return power;
    }

    private static double[] bumps(double position, int count) {
        double[] heights = new double[count];
        for (int i = 0; i < count; i++) {
            double distance = position / BUMP_SPACING - (i - (count - 1) / 2.0);
            heights[i] = Math.exp(-distance * distance / 2);
        }
        return heights;
    }
}
