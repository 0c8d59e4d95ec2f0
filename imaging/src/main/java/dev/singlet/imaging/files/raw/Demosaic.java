package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.util.List;

/** Fills in the two channels that a Bayer sensor did not measure at each pixel. Measured samples never change. */
public final class Demosaic {
    private static final int GREEN = 1;

    private static final int ROWS_A_TASK = 32;

    private Demosaic() {}

    /** Each channel from its own nearest samples. */
    public static Picture bilinear(Plane samples, Mosaic mosaic) {
        return bilinearInPlace(
                new Picture(Parallel.map(
                        3, c -> c == GREEN ? samples.copy() : new Plane(samples.width(), samples.height()))),
                mosaic);
    }

    /** The same for a picture that has all the sensor's samples in its green plane. */
    static Picture bilinearInPlace(Picture picture, Mosaic mosaic) {
        Plane samples = picture.plane(GREEN);
        Parallel.forEach(samples.height(), y -> {
            spread(samples, picture.plane(0), mosaic, 0, y);
            spread(samples, picture.plane(2), mosaic, 2, y);
        });
        Parallel.forEach(samples.height(), y -> fillGreen(samples, mosaic, y));
        return picture;
    }

    /** A row of red or blue. It reads only that channel's own places, so the two planes may be one. */
    private static void spread(Plane from, Plane to, Mosaic mosaic, int channel, int y) {
        int width = from.width();
        boolean measured = mosaic.channelAt(0, y) == channel || mosaic.channelAt(1, y) == channel;
        int first = mosaic.channelAt(0, measured ? y : y + 1) == channel ? 0 : 1;
        int up = (measured ? y : mirrored(y - 1, from.height())) * width;
        int down = (measured ? y : mirrored(y + 1, from.height())) * width;
        float[] in = from.samples();
        float[] out = to.samples();
        int row = y * width;
        int start = Math.min(first, width - 1);
        float left = (in[up + start] + in[down + start]) / 2;
        out[row] = left;
        out[row + start] = left;
        for (int x = first + 2; x < width; x += 2) {
            float here = (in[up + x] + in[down + x]) / 2;
            out[row + x - 1] = (left + here) / 2;
            out[row + x] = here;
            left = here;
        }
        out[row + width - 1] = left;
    }

    private static void fillGreen(Plane plane, Mosaic mosaic, int y) {
        int width = plane.width();
        float[] samples = plane.samples();
        int row = y * width;
        int up = mirrored(y - 1, plane.height()) * width;
        int down = mirrored(y + 1, plane.height()) * width;
        for (int x = mosaic.channelAt(0, y) == GREEN ? 1 : 0; x < width; x += 2) {
            float across = samples[row + mirrored(x - 1, width)] + samples[row + mirrored(x + 1, width)];
            samples[row + x] = (across + (samples[up + x] + samples[down + x])) / 4;
        }
    }

    /**
     * Hamilton and Adams's method: green along the smoother direction, corrected by the curvature of the pixel's own
     * channel, then red and blue as smooth differences from green.
     */
    public static Picture alongEdges(Picture picture, Mosaic mosaic, double[] whiteBalance) {
        int width = picture.width();
        Plane green = picture.plane(GREEN).copy();
        List<Plane> sides = Parallel.map(2, side -> new Plane(width, picture.height()));
        Parallel.forEach((picture.height() + ROWS_A_TASK - 1) / ROWS_A_TASK, task -> {
            Direction across = new Direction(width);
            Direction down = new Direction(width);
            for (int y = task * ROWS_A_TASK; y < Math.min(picture.height(), (task + 1) * ROWS_A_TASK); y++) {
                int first = mosaic.channelAt(0, y) == GREEN ? 1 : 0;
                int own = mosaic.channelAt(first, y);
                float gain = (float) (whiteBalance[own] / whiteBalance[GREEN]);
                across.measure(picture.plane(GREEN), picture.plane(own), gain, y, 1, 0);
                down.measure(picture.plane(GREEN), picture.plane(own), gain, y, 0, 1);
                across.blendWith(down);
                for (int x = first; x < width; x += 2) {
                    // Among clipped greens the pixel is clipped too, whatever its own channel does.
                    float found = across.mean[x] >= 1 ? across.mean[x] : across.mean[x] + across.bend[x] / 4;
                    green.set(x, y, found);
                    sides.get(own / 2).set(x, y, picture.plane(own).at(x, y) - found / gain);
                }
            }
        });
        Parallel.forEach(2, side -> {
            Plane plane = sides.get(side);
            for (int y = 0; y < plane.height(); y++) {
                spread(plane, plane, mosaic, 2 * side, y);
            }
            Vectors.add(plane.samples(), (float) (whiteBalance[GREEN] / whiteBalance[2 * side]), green.samples());
        });
        return Picture.of(sides.get(0), green, sides.get(1));
    }

    /** What the neighbours along one axis say of green at each pixel of a row. Whole rows are taken, since such loops vectorise. */
    private static final class Direction {
        final float[] mean;
        final float[] bend;
        private final float[] roughness;
        private final float[] other;

        Direction(int width) {
            mean = new float[width];
            bend = new float[width];
            roughness = new float[width];
            other = new float[width];
        }

        void measure(Plane green, Plane own, float gain, int y, int dx, int dy) {
            read(own, 0, y, bend);
            read(own, -2 * dx, y - 2 * dy, mean);
            read(own, 2 * dx, y + 2 * dy, other);
            toBends(bend, mean, other, gain);
            read(green, -dx, y - dy, mean);
            read(green, dx, y + dy, other);
            toRoughness(roughness, mean, other, bend);
            Vectors.mix(mean, 0.5f, 0.5f, other);
        }

        /** Takes in the other direction, the more the smoother it is. */
        void blendWith(Direction down) {
            Vectors.reciprocal(other, roughness, 1, down.roughness);
            Vectors.multiply(other, roughness);
            move(mean, down.mean, other);
            move(bend, down.bend, other);
        }

        private static void toBends(float[] here, float[] before, float[] after, float gain) {
            for (int x = 0; x < here.length; x++) {
                here[x] = gain * (2 * here[x] - before[x] - after[x]);
            }
        }

        private static void toRoughness(float[] squares, float[] before, float[] after, float[] bend) {
            for (int x = 0; x < squares.length; x++) {
                float rough = Math.abs(before[x] - after[x]) + Math.abs(bend[x]) + 1e-6f;
                squares[x] = rough * rough;
            }
        }

        private static void move(float[] from, float[] to, float[] share) {
            for (int x = 0; x < from.length; x++) {
                from[x] += share[x] * (to[x] - from[x]);
            }
        }

        /** A row, moved to the left by so many pixels. */
        private static void read(Plane plane, int shift, int y, float[] row) {
            int start = mirrored(y, plane.height()) * row.length;
            int edge = Math.min(row.length, Math.abs(shift));
            System.arraycopy(
                    plane.samples(), start + (shift > 0 ? edge : 0), row, shift > 0 ? 0 : edge, row.length - edge);
            for (int i = 0; i < edge; i++) {
                int x = shift > 0 ? row.length - 1 - i : i;
                row[x] = plane.samples()[start + mirrored(x + shift, row.length)];
            }
        }
    }

    /** Mirrored about the edge sample, which keeps the pattern. */
    private static int mirrored(int index, int length) {
        return index >= 0 && index < length
                ? index
                : Math.max(0, index < length ? Math.min(length - 1, Math.abs(index)) : 2 * length - 2 - index);
    }
}
