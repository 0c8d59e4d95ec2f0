package dev.singlet.imaging.files.raw;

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
        List<Plane> planes = Parallel.map(3, c -> new Plane(samples.width(), samples.height()));
        int width = samples.width();
        float[] in = samples.samples();
        Parallel.forEach(samples.height(), y -> {
            int row = y * width;
            int up = mirrored(y - 1, samples.height()) * width;
            int down = mirrored(y + 1, samples.height()) * width;
            for (int first = 0; first < 2; first++) {
                int own = mosaic.channelAt(first, y);
                int beside = mosaic.channelAt(first + 1, y);
                float[] measured = planes.get(own).samples();
                float[] second = planes.get(beside).samples();
                float[] third = planes.get(3 - own - beside).samples();
                for (int x = first; x < width; x += 2) {
                    int left = mirrored(x - 1, width);
                    int right = mirrored(x + 1, width);
                    float across = (in[row + left] + in[row + right]) / 2;
                    float along = (in[up + x] + in[down + x]) / 2;
                    measured[row + x] = in[row + x];
                    second[row + x] = own == GREEN ? across : (across + along) / 2;
                    third[row + x] = own == GREEN
                            ? along
                            : (in[up + left] + in[up + right] + in[down + left] + in[down + right]) / 4;
                }
            }
        });
        return new Picture(planes);
    }

    /**
     * Hamilton and Adams's method: green along the smoother direction, corrected by the curvature of the pixel's own
     * channel, then red and blue as smooth differences from green.
     */
    public static Picture alongEdges(Picture picture, Mosaic mosaic, double[] whiteBalance) {
        int width = picture.width();
        Plane green = picture.plane(GREEN).copy();
        Plane differences = new Plane(width, picture.height());
        Parallel.forEach(picture.height(), y -> {
            int first = mosaic.channelAt(0, y) == GREEN ? 1 : 0;
            int own = mosaic.channelAt(first, y);
            float gain = (float) (whiteBalance[own] / whiteBalance[GREEN]);
            for (int x = first; x < width; x += 2) {
                green.set(x, y, green(picture.plane(GREEN), picture.plane(own), gain, x, y));
                differences.set(x, y, picture.plane(own).at(x, y) - green.at(x, y) / gain);
            }
        });
        Picture smooth = bilinear(differences, mosaic);
        Parallel.forEach(2, side -> {
            float[] samples = smooth.plane(2 * side).samples();
            float share = (float) (whiteBalance[GREEN] / whiteBalance[2 * side]);
            for (int i = 0; i < samples.length; i++) {
                samples[i] += share * green.samples()[i];
            }
        });
        return Picture.of(smooth.plane(0), green, smooth.plane(2));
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
        return Math.max(0, index < length ? Math.min(length - 1, Math.abs(index)) : 2 * length - 2 - index);
    }
}
