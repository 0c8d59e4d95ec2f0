package dev.singlet.imaging.sensor;

import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds samples that stand alone. Such a sample lies above, or below, the mean of its two neighbours along each of four
 * lines, by far more than the noise and texture round it; and in no channel do the samples next to it follow.
 */
final class SpikeSearch {
    /** The quick look takes a row in runs of this many samples, and passes on those this far above the run's mean. */
    private static final int RUN = 48;

    private static final float SUSPECT = 4;

    /** A spike is this many times the roughness round it. Noise alone makes fewer than one in ten million samples. */
    private static final double STANDS_OUT = 6;

    /** It is also more than this times the root of the light: about three steps of an 8-bit file. */
    private static final float VISIBLE = 0.025f;

    private static final float DARK = 0.02f;

    /** Its least height along the four lines is this share of its greatest; the end of a thin line has a half. */
    private static final float EVEN = 0.55f;

    /** Neighbours that rise by this many times the roughness follow the sample. A smooth hill rises by five. */
    private static final double FOLLOWS = 8;

    /** But this share of a spike may leak to its neighbours inside the sensor. */
    private static final double CROSSTALK = 0.02;

    /** Where each pixel has every channel, another channel only counts if it has this share of the same spike. */
    private static final double SAME_PIXEL = 0.5;

    /** Roughness is measured up to this many samples of the same colour away. */
    private static final int REACH = 3;

    /** Two thirds of the sums of a bend across and a bend down are below this, for white noise of unit variance. */
    private static final double BENDS_OF_NOISE = 2.3;

    private static final int[][] LINES = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};

    private final Picture picture;
    private final @Nullable Mosaic mosaic;
    private final double spill;

    /** Pixels from a sample to the next of its colour, along a row. */
    private final int step;

    /** @param spill neighbours that rise by this share of a spike show it to be light */
    SpikeSearch(Picture picture, @Nullable Mosaic mosaic, double spill) {
        this.picture = picture;
        this.mosaic = mosaic;
        this.spill = spill;
        step = mosaic == null ? 1 : 2;
    }

    List<BadSamples.Sample> in(int channel) {
        List<BadSamples.Sample> found = new ArrayList<>();
        Plane plane = picture.plane(channel);
        if (Math.min(plane.width(), plane.height()) <= 2 * (REACH + 1) * step) {
            return found;
        }
        float[] bends = new float[plane.width()];
        float[] above = new float[bends.length];
        float[] below = new float[bends.length];
        for (int y = 0; y < plane.height(); y++) {
            int first = measured(0, y, channel) ? 0 : 1;
            int length = measured(first, y, channel) ? (plane.width() - first + step - 1) / step : 0;
            if (length > 0) {
                System.arraycopy(plane.samples(), y * bends.length, bends, 0, bends.length);
                System.arraycopy(
                        plane.samples(), mirrored(y - step, plane.height()) * bends.length, above, 0, bends.length);
                System.arraycopy(
                        plane.samples(), mirrored(y + step, plane.height()) * bends.length, below, 0, bends.length);
                toBends(bends, above, below);
            }
            int count = Math.min(RUN, length);
            for (int done = 0; done < length; done += RUN) {
                int start = Math.min(done, length - count);
                int end = first + (start + count) * step;
                float least = Math.max(SUSPECT * sum(bends, first + start * step, end) / count, VISIBLE * DARK);
                for (int x = next(bends, first + done * step, end, least);
                        x < end;
                        x = next(bends, x + step, end, least)) {
                    judge(x, y, channel, found);
                }
            }
        }
        return found;
    }

    /** Replaces each sample by how far it lies from the mean of those above and below it. */
    private static void toBends(float[] row, float[] above, float[] below) {
        for (int x = 0; x < row.length; x++) {
            row[x] = Math.abs(row[x] - 0.5f * (above[x] + below[x]));
        }
    }

    private float sum(float[] bends, int from, int end) {
        float sum = 0;
        for (int x = from; x < end; x += step) {
            sum += bends[x];
        }
        return sum;
    }

    /** The next place with a larger bend than this, or one at or past the end. */
    private int next(float[] bends, int from, int end, float least) {
        int x = from;
        while (x < end && !(bends[x] > least)) {
            x += step;
        }
        return x;
    }

    private void judge(int x, int y, int channel, List<BadSamples.Sample> found) {
        Plane plane = picture.plane(channel);
        float lowest = Float.POSITIVE_INFINITY;
        float highest = Float.NEGATIVE_INFINITY;
        float sum = 0;
        for (int[] line : LINES) {
            int reach = line[0] * line[1] != 0 && measured(x + 1, y + 1, channel) ? 1 : step;
            float bend = bend(plane, x, y, reach * line[0], reach * line[1]);
            lowest = Math.min(lowest, bend);
            highest = Math.max(highest, bend);
            sum += bend;
        }
        float excess = Math.max(lowest, -highest);
        float guess = plane.at(x, y) - (sum - lowest - highest) / 2;
        if (excess < EVEN * Math.max(highest, -lowest)
                || excess < VISIBLE * Math.sqrt(Math.max(0, guess) + DARK)
                || excess < STANDS_OUT * roughness(plane, x, y)) {
            return;
        }
        // At the frame's edge a mirrored slope looks like a slight rise.
        boolean inside = Math.min(Math.min(x, plane.width() - 1 - x), Math.min(y, plane.height() - 1 - y)) > step;
        for (int c = 0; c < picture.channels(); c++) {
            double rise = Math.signum(lowest) * rise(x, y, c, c != channel);
            boolean follows = (mosaic == null && c != channel)
                    ? rise > SAME_PIXEL * excess
                    : rise > spill * excess
                            || (inside && rise > CROSSTALK * excess && rise > FOLLOWS * roughness(x, y, c));
            if (follows) {
                return;
            }
        }
        found.add(new BadSamples.Sample(x, y, channel, guess));
    }

    /** The mean of a channel's nearest samples to a pixel, less that of its samples a little further out. */
    private double rise(int x, int y, int channel, boolean withMiddle) {
        Plane plane = picture.plane(channel);
        double[] sums = new double[2 * (step + 1) * (step + 1) + 1];
        int[] counts = new int[sums.length];
        for (int dy = -step - 1; dy <= step + 1; dy++) {
            for (int dx = -step - 1; dx <= step + 1; dx++) {
                if (measured(x + dx, y + dy, channel)) {
                    sums[dx * dx + dy * dy] += at(plane, x + dx, y + dy);
                    counts[dx * dx + dy * dy]++;
                }
            }
        }
        int near = withMiddle ? 0 : 1;
        while (counts[near] == 0) {
            near++;
        }
        int far = Math.max(4, 2 * near);
        return sums[near] / counts[near]
                - Arrays.stream(sums, far, sums.length).sum()
                        / Arrays.stream(counts, far, sums.length).sum();
    }

    /** The roughness of a channel, round its nearest sample to a pixel. */
    private double roughness(int x, int y, int channel) {
        int corner = 0;
        while (!measured(x + corner % 2, y + corner / 2, channel)) {
            corner++;
        }
        return roughness(picture.plane(channel), x + corner % 2, y + corner / 2);
    }

    /** The standard deviation of the white noise that would bend the samples round this one as much as they are. */
    private double roughness(Plane plane, int x, int y) {
        float[] bends = new float[(2 * REACH + 1) * (2 * REACH + 1)];
        int count = 0;
        for (int j = -REACH; j <= REACH; j++) {
            for (int i = -REACH; i <= REACH; i++) {
                if (i * i + j * j > 1) {
                    bends[count++] = Math.abs(bend(plane, x + i * step, y + j * step, step, 0))
                            + Math.abs(bend(plane, x + i * step, y + j * step, 0, step));
                }
            }
        }
        Arrays.sort(bends, 0, count);
        return bends[2 * count / 3] / BENDS_OF_NOISE;
    }

    private static float bend(Plane plane, int x, int y, int dx, int dy) {
        return at(plane, x, y) - 0.5f * (at(plane, x - dx, y - dy) + at(plane, x + dx, y + dy));
    }

    private boolean measured(int x, int y, int channel) {
        return mosaic == null || mosaic.channelAt(x, y) == channel;
    }

    private static float at(Plane plane, int x, int y) {
        return plane.at(mirrored(x, plane.width()), mirrored(y, plane.height()));
    }

    /** Mirrored about the edge sample, which keeps a mosaic's pattern. */
    private static int mirrored(int index, int length) {
        return index < length ? Math.abs(index) : 2 * length - 2 - index;
    }
}
