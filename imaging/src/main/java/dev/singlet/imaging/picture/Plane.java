package dev.singlet.imaging.picture;

import dev.singlet.imaging.run.Internal;
import java.util.Arrays;

/**
 * One channel of a picture, row after row. The array is shared, not copied: whoever did not make a plane leaves its
 * samples alone.
 */
public record Plane(int width, int height, float[] samples) {
    public Plane {
        if (width < 1 || height < 1 || (long) width * height != samples.length) {
            throw new IllegalArgumentException(samples.length + " samples do not fill " + width + "x" + height);
        }
    }

    /** A black plane. */
    public Plane(int width, int height) {
        this(width, height, new float[Math.multiplyExact(width, height)]);
    }

    public float at(int x, int y) {
        return samples[y * width + x];
    }

    public void set(int x, int y, float value) {
        samples[y * width + x] = value;
    }

    public Plane copy() {
        return new Plane(width, height, samples.clone());
    }

    public double sum() {
        // Four sums do not wait for each other.
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i < samples.length - 3; i += 4) {
            first += samples[i];
            second += samples[i + 1];
            third += samples[i + 2];
            fourth += samples[i + 3];
        }
        for (; i < samples.length; i++) {
            first += samples[i];
        }
        return first + second + third + fourth;
    }

    /** A copy of the region. Where it reaches past the plane, the nearest edge sample repeats. */
    public Plane crop(Region region) {
        Plane part = new Plane(region.width(), region.height());
        cropInto(region, part.samples);
        return part;
    }

    /** {@link #crop}, into an array that is there already. */
    @Internal
    public void cropInto(Region region, float[] part) {
        int from = Math.min(region.width(), Math.max(0, -region.x()));
        int to = Math.max(from, Math.min(region.width(), width - region.x()));
        for (int y = 0; y < region.height(); y++) {
            int source = Math.max(0, Math.min(height - 1, region.y() + y)) * width;
            int row = y * region.width();
            Arrays.fill(part, row, row + from, samples[source]);
            if (to > from) {
                System.arraycopy(samples, source + region.x() + from, part, row + from, to - from);
            }
            Arrays.fill(part, row + to, row + region.width(), samples[source + width - 1]);
        }
    }

    /** A copy of the samples of a rectangle, with zeros where it reaches past the plane. */
    @Internal
    public float[] window(int left, int top, int columns, int rows) {
        float[] window = new float[columns * rows];
        Region inside = new Region(left, top, columns, rows).within(new Region(0, 0, width, height));
        for (int y = inside.y(); y < inside.bottom() && !inside.isEmpty(); y++) {
            System.arraycopy(
                    samples, y * width + inside.x(), window, (y - top) * columns + inside.x() - left, inside.width());
        }
        return window;
    }
}
