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
        Parallel.forEach(picture.height(), y -> {
            int first = mosaic.channelAt(0, y) == GREEN ? 1 : 0;
            int own = mosaic.channelAt(first, y);
            float gain = (float) (whiteBalance[own] / whiteBalance[GREEN]);
            for (int x = first; x < width; x += 2) {
                green.set(x, y, green(picture.plane(GREEN), picture.plane(own), gain, x, y));
                sides.get(own / 2).set(x, y, picture.plane(own).at(x, y) - green.at(x, y) / gain);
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

    private static float green(Plane green, Plane own, float gain, int x, int y) {
        float left = at(green, x - 1, y);
        float right = at(green, x + 1, y);
        float up = at(green, x, y - 1);
        float down = at(green, x, y + 1);
        float bendAcross = gain * (2 * own.at(x, y) - at(own, x - 2, y) - at(own, x + 2, y));
        float bendAlong = gain * (2 * own.at(x, y) - at(own, x, y - 2) - at(own, x, y + 2));
        float roughAcross = Math.abs(left - right) + Math.abs(bendAcross) + 1e-6f;
        float roughAlong = Math.abs(up - down) + Math.abs(bendAlong) + 1e-6f;
        float across = roughAlong * roughAlong / (roughAcross * roughAcross + roughAlong * roughAlong);
        float mean = across * (left + right) / 2 + (1 - across) * (up + down) / 2;
        // Among clipped greens the pixel is clipped too, whatever its own channel does.
        return mean >= 1 ? mean : mean + (across * bendAcross + (1 - across) * bendAlong) / 4;
    }

    private static float at(Plane plane, int x, int y) {
        return plane.at(mirrored(x, plane.width()), mirrored(y, plane.height()));
    }

    /** Mirrored about the edge sample, which keeps the pattern. */
    private static int mirrored(int index, int length) {
        return index >= 0 && index < length
                ? index
                : Math.max(0, index < length ? Math.min(length - 1, Math.abs(index)) : 2 * length - 2 - index);
    }
}
