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

    /** A region of the plane at twice its size, by cubic interpolation. Beyond the plane its edge repeats. */
    static Plane doubled(Plane plane, Region region) {
        Plane result = new Plane(region.width(), region.height());
        int left = Math.floorDiv(region.x(), 2) - 2;
        int columns = region.width() / 2 + 6;
        float[] coarse = new float[columns];
        for (int y = 0; y < region.height(); y++) {
            int odd = (region.y() + y) & 1;
            int top = Math.floorDiv(region.y() + y, 2) - 2 + odd;
            Arrays.fill(coarse, 0);
            for (int tap = 0; tap < 4; tap++) {
                Vectors.add(
                        coarse,
                        CUBIC[odd][tap],
                        plane.crop(new Region(left, top + tap, columns, 1)).samples());
            }
            spread(coarse, region.x() & 1, result.samples(), y * region.width(), region.width());
        }
        return result;
    }

    private static void spread(float[] coarse, int phase, float[] fine, int start, int length) {
        for (int x = 0; x < length; x++) {
            float[] taps = CUBIC[(x + phase) & 1];
            int i = (x + phase + 1) / 2;
            fine[start + x] =
                    taps[0] * coarse[i] + taps[1] * coarse[i + 1] + taps[2] * coarse[i + 2] + taps[3] * coarse[i + 3];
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
        for (int y = -radius; y <= radius; y++) {
            for (int tap = 0; tap < taps.length; tap++) {
                int row = kernel.height() / 2 + 2 * y + offsets[tap];
                for (int x = 0; x < kernel.width() && row >= 0 && row < kernel.height(); x++) {
                    half.samples()[x * half.width() + y + radius] += taps[tap] * kernel.at(x, row);
                }
            }
        }
        return half;
    }
}
