package dev.singlet.correction.estimate;

import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.Infill;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.sensor.BadSamples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The data at one scale.
 *
 * @param light has a plausible value everywhere, even where it is not trusted
 * @param trust for each channel and pixel, the root of the sample's weight, from 0 to {@link #FULL}; negative where the
 *     sample is clipped and so only a lower bound
 */
public record Samples(
        Picture light, List<byte[]> trust, @Nullable Mosaic mosaic, NoiseModel noise) {
    static final int FULL = Byte.MAX_VALUE;

    /** The trust in a bad sample: as good as no weight, yet its mended value will do for a coarser scale. */
    private static final int MENDED = 1;

    public static Samples of(Observation observation) {
        Plane present = observation.present();
        Picture picture = observation.picture();
        List<byte[]> trust =
                Parallel.map(picture.channels(), c -> trust(picture.plane(c), present, observation.clipLevel()));
        for (BadSamples.Sample bad : observation.bad().samples()) {
            trust.get(bad.channel())[bad.y() * picture.width() + bad.x()] = MENDED;
        }
        Picture light = present == null
                ? picture
                : new Picture(Parallel.map(picture.channels(), c -> Infill.filled(picture.plane(c), present)));
        return new Samples(light, trust, observation.mosaic(), observation.noise());
    }

    private static byte[] trust(Plane plane, @Nullable Plane present, float clipLevel) {
        float[] light = plane.samples();
        byte[] trust = new byte[light.length];
        Arrays.fill(trust, (byte) FULL);
        boolean clipped = Vectors.peak(light) >= clipLevel;
        for (int i = 0; clipped && i < trust.length; i++) {
            if (light[i] >= clipLevel) {
                trust[i] = -FULL;
            }
        }
        for (int i = 0; present != null && i < trust.length; i++) {
            trust[i] = present.samples()[i] == 0 ? 0 : trust[i];
        }
        return trust;
    }

    /** How many of a region's samples are clipped, and their mean position if there are any. */
    public record Clipped(double share, double x, double y) {}

    public Clipped clipped(Region region) {
        Region inside = region.within(light.bounds());
        double sumX = 0;
        double sumY = 0;
        int count = 0;
        for (byte[] channel : trust) {
            for (int y = inside.y(); y < inside.bottom(); y++) {
                if (isFull(channel, y * light.width() + inside.x(), inside.width())) {
                    continue;
                }
                for (int x = inside.x(); x < inside.right(); x++) {
                    if (channel[y * light.width() + x] < 0) {
                        sumX += x;
                        sumY += y;
                        count++;
                    }
                }
            }
        }
        return new Clipped(
                (double) count / (region.width() * region.height() * trust.size()), sumX / count, sumY / count);
    }

    /** A region inside the frame. */
    public Samples crop(Region region) {
        if (region.equals(light.bounds())) {
            return this;
        }
        List<byte[]> parts = new ArrayList<>();
        for (byte[] all : trust) {
            byte[] part = new byte[region.width() * region.height()];
            for (int y = 0; y < region.height(); y++) {
                System.arraycopy(
                        all, (region.y() + y) * light.width() + region.x(), part, y * region.width(), region.width());
            }
            parts.add(part);
        }
        return new Samples(
                light.crop(region), parts, mosaic == null ? null : mosaic.from(region.x(), region.y()), noise);
    }

    /** Half as wide and high. Four samples are as doubtful as the worst of them, and a bound if any of them is. */
    public Samples halved() {
        return new Samples(
                Pyramid.halved(light),
                Parallel.map(light.channels(), c -> halved(trust.get(c), light.width(), light.height())),
                null,
                noise);
    }

    private static byte[] halved(byte[] trust, int width, int height) {
        int columns = (width + 1) / 2;
        byte[] half = new byte[columns * ((height + 1) / 2)];
        for (int y = 0; y < height; y += 2) {
            int above = y * width;
            int below = Math.min(y + 1, height - 1) * width;
            if (isFull(trust, above, below + width - above)) {
                Arrays.fill(half, y / 2 * columns, (y / 2 + 1) * columns, (byte) FULL);
                continue;
            }
            for (int x = 0; x < width; x += 2) {
                int right = Math.min(x + 1, width - 1);
                half[y / 2 * columns + x / 2] = (byte) worse(
                        worse(trust[above + x], trust[above + right]), worse(trust[below + x], trust[below + right]));
            }
        }
        return half;
    }

    private static int worse(int a, int b) {
        if (a == MENDED || b == MENDED) {
            return a == b ? FULL : a + b - MENDED;
        }
        return a == b ? a : Math.min(Math.abs(a), Math.abs(b)) * ((a | b) < 0 ? -1 : 1);
    }

    /** Whether the region lies in the frame and this channel is fully trusted in it. A mosaic's gaps do not count. */
    public boolean isTrusted(int channel, Region region) {
        if (!region.within(light.bounds()).equals(region)) {
            return false;
        }
        for (int y = region.y(); y < region.bottom(); y++) {
            if (!isFull(trust.get(channel), y * light.width() + region.x(), region.width())) {
                return false;
            }
        }
        return true;
    }

    /** A run is even if it equals itself moved by one, which the JDK compares many bytes at a time. */
    private static boolean isFull(byte[] trust, int start, int length) {
        return length <= 0
                || (trust[start] == FULL
                        && Arrays.equals(trust, start, start + length - 1, trust, start + 1, start + length));
    }

    /** The weights over a region. They are negative for lower bounds. */
    public float[] weights(int channel, Region region) {
        float[] weights = new float[region.width() * region.height()];
        Region inside = region.within(light.bounds());
        byte[] samples = trust.get(channel);
        for (int y = inside.y(); y < inside.bottom(); y++) {
            if (mosaic == null
                    && inside.width() > 0
                    && isFull(samples, y * light.width() + inside.x(), inside.width())) {
                int start = (y - region.y()) * region.width() + inside.x() - region.x();
                Arrays.fill(weights, start, start + inside.width(), 1);
                continue;
            }
            for (int x = inside.x(); x < inside.right(); x++) {
                int i = (y - region.y()) * region.width() + x - region.x();
                int root = samples[y * light.width() + x];
                if (mosaic == null || mosaic.channelAt(x, y) == channel) {
                    weights[i] = root * Math.abs(root) * (1f / (FULL * FULL));
                }
            }
        }
        return weights;
    }

    /** The share of the pixels at which the sensor measures this channel. */
    public float density(int channel) {
        return mosaic == null ? 1 : channel == 1 ? 0.5f : 0.25f;
    }
}
