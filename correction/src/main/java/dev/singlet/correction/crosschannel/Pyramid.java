package dev.singlet.correction.crosschannel;

import dev.singlet.correction.model.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.psf.PsfField;
import java.util.Arrays;

/** Steps between scales. A coarse pixel covers 2x2 fine ones, starting at the top left; odd sizes round up. */
final class Pyramid {
    /** Catmull-Rom weights for an even and an odd fine pixel, which lie a quarter before and after a coarse one. */
    private static final float[][] CUBIC = {
        {-3 / 128f, 29 / 128f, 111 / 128f, -9 / 128f}, {-9 / 128f, 111 / 128f, 29 / 128f, -3 / 128f}
    };

    private Pyramid() {}

    static Picture halved(Picture picture) {
        return new Picture(Parallel.map(picture.channels(), c -> halved(picture.plane(c))));
    }

    static Plane halved(Plane plane) {
        Plane half = new Plane((plane.width() + 1) / 2, (plane.height() + 1) / 2);
        for (int y = 0; y < half.height(); y++) {
            int below = Math.min(2 * y + 1, plane.height() - 1);
            for (int x = 0; x < half.width(); x++) {
                int right = Math.min(2 * x + 1, plane.width() - 1);
                float upper = plane.at(2 * x, 2 * y) + plane.at(right, 2 * y);
                half.set(x, y, 0.25f * (upper + plane.at(2 * x, below) + plane.at(right, below)));
            }
        }
        return half;
    }

    /** A region of the plane at {@code factor} times its size, by one of {@code Imgproc.INTER_*}. */
    static Plane enlarged(Plane plane, int factor, Region region, int interpolation) {
        return OpenCv.resized(plane, factor * plane.width(), factor * plane.height(), interpolation)
                .crop(region);
    }

    /** Writes a region of the plane at twice its size, by cubic interpolation. Beyond the plane its edge repeats. */
    static void doubled(Plane plane, Region region, float[] fine) {
        int left = Math.floorDiv(region.x(), 2) - 2;
        int top = Math.floorDiv(region.y(), 2) - 2;
        float[] coarse = new float[region.width() / 2 + 5];
        float[] line = new float[region.width()];
        // The last four coarse rows, each spread to full width.
        float[][] rows = new float[4][region.width()];
        int spread = 0;
        for (int y = 0; y < region.height(); y++) {
            int odd = (region.y() + y) & 1;
            int first = (y + (region.y() & 1) + 1) / 2;
            for (; spread < first + 4; spread++) {
                plane.cropInto(new Region(left, top + spread, coarse.length, 1), coarse);
                spread(coarse, region.x() & 1, rows[spread % 4]);
            }
            Vectors.affine(line, CUBIC[odd][0], rows[first % 4], 0);
            for (int tap = 1; tap < 4; tap++) {
                Vectors.add(line, CUBIC[odd][tap], rows[(first + tap) % 4]);
            }
            System.arraycopy(line, 0, fine, y * line.length, line.length);
        }
    }

    private static void spread(float[] coarse, int phase, float[] fine) {
        for (int start = 0; start < 2; start++) {
            float[] taps = CUBIC[(start + phase) & 1];
            float a = taps[0];
            float b = taps[1];
            float c = taps[2];
            float d = taps[3];
            for (int x = start, i = (start + phase + 1) / 2; x < fine.length; x += 2, i++) {
                fine[x] = a * coarse[i] + b * coarse[i + 1] + c * coarse[i + 2] + d * coarse[i + 3];
            }
        }
    }

    static PsfField halved(PsfField field) {
        return new PsfField(
                (field.width() + 1) / 2,
                (field.height() + 1) / 2,
                field.columns(),
                field.rows(),
                Parallel.map(
                        field.kernels().size(),
                        i -> Kernel.normalised(halvedAndTurned(
                                halvedAndTurned(field.kernels().get(i).plane())))));
    }

    /** Halves the height with a cubic half-band filter, which adds no blur of its own as binning would; transposes. */
    private static Plane halvedAndTurned(Plane kernel) {
        int radius = (kernel.height() / 2 + 1) / 2;
        int[] offsets = {-3, -1, 0, 1, 3};
        float[] taps = {-1, 9, 16, 9, -1};
        Plane half = new Plane(2 * radius + 1, kernel.width());
        float[] line = new float[kernel.width()];
        float[] sum = new float[kernel.width()];
        for (int y = -radius; y <= radius; y++) {
            Arrays.fill(sum, 0);
            for (int tap = 0; tap < taps.length; tap++) {
                int row = kernel.height() / 2 + 2 * y + offsets[tap];
                if (row >= 0 && row < kernel.height()) {
                    System.arraycopy(kernel.samples(), row * line.length, line, 0, line.length);
                    Vectors.add(sum, taps[tap], line);
                }
            }
            setColumn(half, y + radius, sum);
        }
        return half;
    }

    private static void setColumn(Plane plane, int x, float[] column) {
        for (int y = 0; y < column.length; y++) {
            plane.set(x, y, column[y]);
        }
    }
}
