package dev.singlet.correction.estimate;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.FrameMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.opencv.core.Core;
import org.opencv.imgproc.Imgproc;

/** The squares, four pixels of the working frame wide, for which depth and weights are found. A plane of cells has one sample each. */
public final class Cells {
    public static final int SIDE = 4;

    private Cells() {}

    /** The cells that hold a region. */
    public static Region under(Region region) {
        return Pyramid.over(region, SIDE);
    }

    /** The pixels of some cells. */
    public static Region pixelsOf(Region cells) {
        return Pyramid.under(cells, SIDE);
    }

    /** The mean in each cell. A cell that overhangs takes the edge again. */
    public static Plane means(Plane pixels) {
        Region whole = pixelsOf(under(Planes.bounds(pixels)));
        return Pyramid.binned(whole.equals(Planes.bounds(pixels)) ? pixels : pixels.crop(whole), SIDE);
    }

    /** The value at each pixel of a region, where a pixel of the working frame is {@code reduction} of these wide. */
    public static Plane atPixels(Plane cells, Region region, int reduction) {
        return enlarged(cells, SIDE * reduction, region);
    }

    /** A region of the plane at so many times its size, by bilinear interpolation. */
    public static Plane enlarged(Plane coarse, int factor, Region region) {
        Plane fine = new Plane(region.width(), region.height());
        Pyramid.enlargedLinearly(coarse, factor, region, fine.samples());
        return fine;
    }

    /** The largest value that the pixels of such a region depend on. */
    public static float peak(Plane cells, Region region, int reduction) {
        int side = SIDE * reduction;
        Region near = new Region(
                Math.floorDiv(region.x(), side) - 1,
                Math.floorDiv(region.y(), side) - 1,
                region.width() / side + 4,
                region.height() / side + 4);
        return Vectors.peak(cells.crop(near).samples());
    }

    public static Plane constant(Region cells, double value) {
        Plane plane = new Plane(cells.width(), cells.height());
        Arrays.fill(plane.samples(), (float) value);
        return plane;
    }

    /** Adds to every cell, in place. */
    public static void raise(Plane cells, double by) {
        Vectors.affine(cells.samples(), 1, cells.samples(), (float) by);
    }

    /** Turns planes of logits into weights that sum to 1 in each cell, in place. */
    public static List<Plane> softmax(List<Plane> logits) {
        float[] most = logits.get(0).samples().clone();
        logits.forEach(plane -> keepLarger(most, plane.samples()));
        for (Plane plane : logits) {
            Vectors.add(plane.samples(), -1, most);
            System.arraycopy(OpenCv.apply(plane, Core::exp).samples(), 0, plane.samples(), 0, most.length);
        }
        return normalised(logits);
    }

    private static void keepLarger(float[] most, float[] values) {
        for (int i = 0; i < most.length; i++) {
            most[i] = Math.max(most[i], values[i]);
        }
    }

    /** Scales weights so that they sum to 1 in each cell, in place. */
    public static List<Plane> normalised(List<Plane> weights) {
        float[] total = sum(weights, map -> 1).samples();
        Vectors.lift(total, Float.MIN_NORMAL);
        Vectors.invert(total);
        weights.forEach(plane -> Vectors.multiply(plane.samples(), total));
        return weights;
    }

    /** Takes this much off every weight and scales the rest up, in place, so that what has next to none need not be made. */
    public static List<Plane> thinned(List<Plane> weights, float least) {
        for (Plane plane : weights) {
            raise(plane, -least);
            Vectors.lift(plane.samples(), 0);
        }
        return normalised(weights);
    }

    /** The sum of some planes, each times a factor that goes by its number. */
    public static Plane sum(List<Plane> planes, IntToDoubleFunction factor) {
        Plane sum = new Plane(planes.get(0).width(), planes.get(0).height());
        for (int i = 0; i < planes.size(); i++) {
            Vectors.add(
                    sum.samples(),
                    (float) factor.applyAsDouble(i),
                    planes.get(i).samples());
        }
        return sum;
    }

    public static double mean(Plane cells) {
        return cells.sum() / cells.samples().length;
    }

    /** The cells as a smooth map over the frame that they cover, with a point for every so many of them. */
    public static FrameMap onFrame(Plane cells, Region frame, int cellsAPoint) {
        return new FrameMap(
                OpenCv.resized(
                        cells,
                        Math.max(1, cells.width() / cellsAPoint),
                        Math.max(1, cells.height() / cellsAPoint),
                        Imgproc.INTER_AREA),
                frame.width(),
                frame.height());
    }
}
