package dev.singlet.imaging.numerics;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;

/** Steps between scales. A coarse pixel covers 2x2 fine ones, starting at the top left; odd sizes round up. */
public final class Pyramid {

    private Pyramid() {}

    /** The coarse pixels, each so many fine ones wide, that hold a region of fine ones. */
    public static Region over(Region fine, int factor) {
        int left = Math.floorDiv(fine.x(), factor);
        int top = Math.floorDiv(fine.y(), factor);
        return new Region(
                left,
                top,
                Math.floorDiv(fine.right() - 1, factor) + 1 - left,
                Math.floorDiv(fine.bottom() - 1, factor) + 1 - top);
    }

    /** The fine pixels in a region of such coarse ones. */
    public static Region under(Region coarse, int factor) {
        return new Region(factor * coarse.x(), factor * coarse.y(), factor * coarse.width(), factor * coarse.height());
    }

    public static Picture halved(Picture picture) {
        return new Picture(Parallel.map(picture.channels(), c -> halved(picture.plane(c))));
    }

    public static Plane halved(Plane plane) {
        Plane half = new Plane((plane.width() + 1) / 2, (plane.height() + 1) / 2);
        float[] upper = new float[2 * half.width()];
        float[] lower = new float[upper.length];
        for (int y = 0; y < half.height(); y++) {
            plane.cropInto(new Region(0, 2 * y, upper.length, 1), upper);
            plane.cropInto(new Region(0, 2 * y + 1, lower.length, 1), lower);
            Vectors.mix(upper, 0.25f, 0.25f, lower);
            addRuns(upper, 2, half, y);
        }
        return half;
    }

    /** Adds to a row of the plane the sums of runs of this many samples. */
    private static void addRuns(float[] line, int run, Plane plane, int y) {
        float[] samples = plane.samples();
        int start = y * plane.width();
        for (int i = 0; i < run; i++) {
            for (int x = 0; x < plane.width(); x++) {
                samples[start + x] += line[x * run + i];
            }
        }
    }

    /** A region of the plane at {@code factor} times its size, by one of {@code Imgproc.INTER_*}. */
    public static Plane enlarged(Plane plane, int factor, Region region, int interpolation) {
        // Cubic interpolation reads two pixels each way.
        Region read = new Region(
                        Math.floorDiv(region.x(), factor),
                        Math.floorDiv(region.y(), factor),
                        region.width() / factor + 2,
                        region.height() / factor + 2)
                .grown(2);
        return OpenCv.resized(plane.crop(read), factor * read.width(), factor * read.height(), interpolation)
                .crop(region.moved(-factor * read.x(), -factor * read.y()));
    }

    /** Writes a region of the plane at {@code factor} times its size, by bilinear interpolation. Beyond the plane its edge repeats. */
    public static void enlargedLinearly(Plane plane, int factor, Region region, float[] fine) {
        int[] left = new int[region.width()];
        float[] right = new float[region.width()];
        int first = Math.floorDiv(region.x(), factor) - 1;
        for (int x = 0; x < left.length; x++) {
            float place = (region.x() - first * factor + x + 0.5f) / factor - 0.5f;
            left[x] = (int) place;
            right[x] = place - left[x];
        }
        float[] coarse = new float[region.width() / factor + 4];
        float[][] rows = new float[2][region.width()];
        float[] line = new float[region.width()];
        int spread = Integer.MIN_VALUE;
        for (int y = 0; y < region.height(); y++) {
            int above = Math.floorDiv(2 * (region.y() + y) + 1 - factor, 2 * factor);
            for (spread = Math.max(spread, above); spread <= above + 1; spread++) {
                plane.cropInto(new Region(first, spread, coarse.length, 1), coarse);
                interpolate(coarse, left, right, rows[spread & 1]);
            }
            float down = (region.y() + y - above * factor + 0.5f) / factor - 0.5f;
            Vectors.affine(line, 1 - down, rows[above & 1], 0);
            Vectors.add(line, down, rows[(above + 1) & 1]);
            System.arraycopy(line, 0, fine, y * line.length, line.length);
        }
    }

    private static void interpolate(float[] coarse, int[] left, float[] right, float[] fine) {
        for (int x = 0; x < fine.length; x++) {
            fine[x] = coarse[left[x]] + right[x] * (coarse[left[x] + 1] - coarse[left[x]]);
        }
    }

    /** Writes a region of the plane at {@code factor} times its size, by cubic interpolation. Beyond the plane its edge repeats. */
    public static void enlarged(Plane plane, int factor, Region region, float[] fine) {
        float[][] taps = new float[factor][];
        Arrays.setAll(taps, phase -> catmullRom((phase + 0.5f) / factor));
        // Moved by half a coarse pixel, the fine pixels of one phase lie between the same two coarse ones.
        int left = Math.floorDiv(region.x() - factor / 2, factor) - 1;
        int skipped = Math.floorMod(region.x() - factor / 2, factor);
        float[] coarse = new float[(skipped + region.width()) / factor + 4];
        float[] wide = new float[(coarse.length - 3) * factor];
        float[] line = new float[region.width()];
        // The last four coarse rows, each spread to full width.
        float[][] rows = new float[4][region.width()];
        int spread = Integer.MIN_VALUE;
        for (int y = 0; y < region.height(); y++) {
            int first = Math.floorDiv(region.y() + y - factor / 2, factor) - 1;
            for (spread = Math.max(spread, first); spread < first + 4; spread++) {
                plane.cropInto(new Region(left, spread, coarse.length, 1), coarse);
                spread(coarse, taps, wide);
                System.arraycopy(wide, skipped, rows[spread & 3], 0, line.length);
            }
            combine(
                    taps[Math.floorMod(region.y() + y - factor / 2, factor)],
                    rows[first & 3],
                    rows[(first + 1) & 3],
                    rows[(first + 2) & 3],
                    rows[(first + 3) & 3],
                    line);
            System.arraycopy(line, 0, fine, y * line.length, line.length);
        }
    }

    /** The weights of four samples for a place this far from the second towards the third. */
    private static float[] catmullRom(float t) {
        float s = 1 - t;
        return new float[] {-t * s * s / 2, s * (1 + t - 1.5f * t * t), t * (1 + s - 1.5f * s * s), -s * t * t / 2};
    }

    private static void spread(float[] coarse, float[][] taps, float[] fine) {
        for (int phase = 0; phase < taps.length; phase++) {
            float a = taps[phase][0];
            float b = taps[phase][1];
            float c = taps[phase][2];
            float d = taps[phase][3];
            for (int x = phase, i = 0; x < fine.length; x += taps.length, i++) {
                fine[x] = a * coarse[i] + b * coarse[i + 1] + c * coarse[i + 2] + d * coarse[i + 3];
            }
        }
    }

    private static void combine(
            float[] taps, float[] first, float[] second, float[] third, float[] fourth, float[] to) {
        float a = taps[0];
        float b = taps[1];
        float c = taps[2];
        float d = taps[3];
        for (int x = 0; x < to.length; x++) {
            to[x] = a * first[x] + b * second[x] + c * third[x] + d * fourth[x];
        }
    }

    /** A smooth plane of a coarser level at {@code ratio} times the resolution, by bilinear interpolation; its pixel i lies on pixel ratio · i. */
    public static Plane interpolated(Plane plane, int ratio, int width, int height) {
        Plane large = new Plane(width, height);
        float[] line = new float[plane.width() + 1];
        for (int y = 0; y < height; y++) {
            int above = y / ratio;
            int below = Math.min(above + 1, plane.height() - 1);
            float down = (float) (y % ratio) / ratio;
            for (int x = 0; x < line.length; x++) {
                int column = Math.min(x, plane.width() - 1);
                line[x] = plane.at(column, above) + down * (plane.at(column, below) - plane.at(column, above));
            }
            for (int column = 0, x = 0; x < width; column++) {
                float slope = (line[column + 1] - line[column]) / ratio;
                for (int step = 0; step < ratio && x < width; step++, x++) {
                    large.samples()[y * width + x] = line[column] + step * slope;
                }
            }
        }
        return large;
    }

    /** The means of squares of this side, from the top left; what is left over at the right and the bottom is dropped. */
    public static Plane binned(Plane plane, int factor) {
        if (factor == 1) {
            return plane;
        }
        Plane small = new Plane(plane.width() / factor, plane.height() / factor);
        float[] row = new float[plane.width()];
        float[] sum = new float[plane.width()];
        for (int y = 0; y < small.height(); y++) {
            Arrays.fill(sum, 0);
            for (int i = 0; i < factor; i++) {
                System.arraycopy(plane.samples(), (y * factor + i) * row.length, row, 0, row.length);
                Vectors.add(sum, 1f / (factor * factor), row);
            }
            addRuns(sum, factor, small, y);
        }
        return small;
    }
}
