package dev.singlet.calibration.scenes;

import dev.singlet.calibration.estimation.SceneWhitening;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Match;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.registration.Registration;
import dev.singlet.targets.registration.SharpShot;
import dev.singlet.targets.registration.Warp;
import dev.singlet.targets.registration.WarpFit;
import java.util.List;
import java.util.Optional;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Where the stopped-down shot shows what the wide-open one has at a pixel: a smooth warp for the camera's turn and the
 * lens's distortion, and before it a small optical flow for parallax and swaying branches.
 *
 * @param flowX in pixels, on a grid of cells that covers the frame
 */
record Motion(Warp warp, Plane flowX, Plane flowY) {
    /** The flow is measured in cells of this many pixels of the working copy, each with neighbours this far round. */
    private static final int CELL = 8;

    private static final double NEIGHBOURHOOD_CELLS = 2.5;

    /** Where a neighbourhood has this share of the mean gradient power, a step goes half way. */
    private static final double DAMPING = 0.05;

    /** In pixels of the working copy. Beyond this the gradient no longer tells the way. */
    private static final float LONGEST_STEP = 1.5f;

    /** Nothing if the shots have too little in common at full size. */
    static Optional<Motion> between(Plane wideOpen, Plane stoppedDown, List<Match> rough) {
        return WarpFit.of(rough, wideOpen.width(), wideOpen.height())
                .flatMap(start -> Registration.refine(
                        detail(wideOpen), Planes.bounds(wideOpen), new SharpShot(detail(stoppedDown)), start.warp()))
                .map(fit -> new Motion(fit.warp(), new Plane(1, 1), new Plane(1, 1)));
    }

    /** A channel with its shadows lifted and its spectrum evened out, so that no single edge decides a match. */
    static Plane detail(Plane light) {
        Plane root = new Plane(light.width(), light.height());
        Vectors.root(root.samples(), light.samples());
        return SceneWhitening.filtered(root);
    }

    Point toStoppedDown(Point pixel) {
        return warp.toPattern(pixel.plus(new Point(at(flowX, pixel), at(flowY, pixel))));
    }

    private double at(Plane cells, Point pixel) {
        Region frame = warp.frame();
        double u = Math.max(0, Math.min(cells.width() - 1, (pixel.x() + 0.5) * cells.width() / frame.width() - 0.5));
        double v = Math.max(0, Math.min(cells.height() - 1, (pixel.y() + 0.5) * cells.height() / frame.height() - 0.5));
        int left = (int) u;
        int top = (int) v;
        int right = Math.min(left + 1, cells.width() - 1);
        int bottom = Math.min(top + 1, cells.height() - 1);
        double above = cells.at(left, top) + (u - left) * (cells.at(right, top) - cells.at(left, top));
        double below = cells.at(left, bottom) + (u - left) * (cells.at(right, bottom) - cells.at(left, bottom));
        return above + (v - top) * (below - above);
    }

    /** The motion after one step of Lucas and Kanade's method, on a copy of the frame reduced by this factor. */
    Motion improved(Plane shot, Plane prediction, Plane weight, int factor) {
        Plane alongX = slope(prediction, 1, 0);
        Plane alongY = slope(prediction, 0, 1);
        Plane residual = Planes.combine(shot, prediction, (seen, expected) -> seen - expected);
        float[] xx = pooled(alongX, alongX, weight).samples();
        float[] xy = pooled(alongX, alongY, weight).samples();
        Plane yy = pooled(alongY, alongY, weight);
        float[] xr = pooled(alongX, residual, weight).samples();
        float[] yr = pooled(alongY, residual, weight).samples();
        Plane nextX = OpenCv.resized(flowX, yy.width(), yy.height(), Imgproc.INTER_LINEAR);
        Plane nextY = OpenCv.resized(flowY, yy.width(), yy.height(), Imgproc.INTER_LINEAR);
        double damping = Float.MIN_NORMAL + DAMPING * yy.sum() / xx.length;
        for (int i = 0; i < xx.length; i++) {
            double a = xx[i] + damping;
            double d = yy.samples()[i] + damping;
            Point step =
                    new Point(d * xr[i] - xy[i] * yr[i], a * yr[i] - xy[i] * xr[i]).times(1 / (a * d - xy[i] * xy[i]));
            double pixels = factor * LONGEST_STEP / Math.max(LONGEST_STEP, step.length());
            nextX.samples()[i] += (float) (pixels * step.x());
            nextY.samples()[i] += (float) (pixels * step.y());
        }
        return new Motion(warp, nextX, nextY);
    }

    /** The five-point derivative: on whitened pictures the plain difference is too low, and steps would overshoot. */
    private static Plane slope(Plane plane, int dx, int dy) {
        Mat taps =
                OpenCv.toMat(new Plane(1 + 4 * dx, 1 + 4 * dy, new float[] {1 / 12f, -8 / 12f, 0, 8 / 12f, -1 / 12f}));
        try {
            return OpenCv.apply(plane, (source, result) -> Imgproc.filter2D(source, result, -1, taps));
        } finally {
            OpenCv.release(taps);
        }
    }

    private static Plane pooled(Plane a, Plane b, Plane weight) {
        Plane product = Planes.product(a, b);
        Vectors.multiply(product.samples(), weight.samples());
        return OpenCv.gaussian(cells(product), NEIGHBOURHOOD_CELLS);
    }

    /** The means over the cells of a plane of the working copy. */
    static Plane cells(Plane plane) {
        return OpenCv.resized(
                plane, Math.max(1, plane.width() / CELL), Math.max(1, plane.height() / CELL), Imgproc.INTER_AREA);
    }
}
