package dev.singlet.imaging.photo;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Internal;
import java.util.Arrays;

/**
 * The gains that even out a sensor's shading and colour cast, as a DNG file gives them. They are applied after solving,
 * since before it they would make the noise and the clipping level differ from place to place.
 *
 * @param gains for each channel, on nodes that lie evenly from corner pixel to corner pixel; at least two each way
 * @param frame the pixels that the nodes span, in the photo's coordinates
 */
@Internal
public record Shading(Picture gains, Region frame) {
    Shading croppedTo(Region region) {
        return new Shading(gains, frame.moved(-region.x(), -region.y()));
    }

    public Picture evened(Picture light) {
        return new Picture(Parallel.map(light.channels(), c -> {
            Plane even = new Plane(light.width(), light.height());
            Parallel.forEach(light.height(), y -> {
                float[] row = Arrays.copyOfRange(light.plane(c).samples(), y * light.width(), (y + 1) * light.width());
                even(row, c, 0, y, 1, 0);
                System.arraycopy(row, 0, even.samples(), y * light.width(), row.length);
            });
            return even;
        }));
    }

    /** Applies the gains, in place, to a channel's samples that start at a pixel and go on by these steps. */
    public void even(float[] samples, int channel, int x, int y, int stepX, int stepY) {
        Plane nodes = gains.plane(channel);
        double across = (nodes.width() - 1.0) / Math.max(1, frame.width() - 1);
        double down = (nodes.height() - 1.0) / Math.max(1, frame.height() - 1);
        for (int i = 0; i < samples.length; i++) {
            samples[i] *= between(nodes, (x + i * stepX - frame.x()) * across, (y + i * stepY - frame.y()) * down);
        }
    }

    /** The bilinear mix of a map's nodes; beyond the outer ones it stays as it is there. */
    public static float between(Plane nodes, double column, double row) {
        double x = Math.max(0, Math.min(nodes.width() - 1, column));
        double y = Math.max(0, Math.min(nodes.height() - 1, row));
        int left = (int) x;
        int top = (int) y;
        int right = Math.min(nodes.width() - 1, left + 1);
        int bottom = Math.min(nodes.height() - 1, top + 1);
        double upper = nodes.at(left, top) + (x - left) * (nodes.at(right, top) - nodes.at(left, top));
        double lower = nodes.at(left, bottom) + (x - left) * (nodes.at(right, bottom) - nodes.at(left, bottom));
        return (float) (upper + (y - top) * (lower - upper));
    }
}
