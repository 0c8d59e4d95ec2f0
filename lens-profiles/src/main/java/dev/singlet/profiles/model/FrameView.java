package dev.singlet.profiles.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * How a photo's pixels and channels see the calibrated frame.
 *
 * @param middleX with {@code middleY}, where the calibrated frame's middle lies in the photo
 * @param scale the photo's pixels for each calibrated one
 * @param onItsSide whether the photo was turned by a quarter, one way or the other
 * @param mix for each of the photo's channels, the share of each calibrated one; empty if they are the same
 */
public record FrameView(double middleX, double middleY, double scale, boolean onItsSide, List<List<Double>> mix) {
    /** A channel that adds less than this is not worth tracing. */
    private static final double NEGLIGIBLE_SHARE = 0.02;

    /** One of the spots that make up a PSF of the photo; the picture is turned by {@code turn} against the calibration. */
    record Part(FieldPoint point, int channel, double turn, double share) {}

    /** The calibrated frame itself. */
    public static FrameView of(int width, int height) {
        return new FrameView((width - 1) / 2.0, (height - 1) / 2.0, 1, false, List.of());
    }

    public FrameView placed(double x, double y, double pixelsEach, boolean turned) {
        return new FrameView(x, y, pixelsEach, turned, mix);
    }

    /** Of a crop that starts at this pixel. */
    public FrameView from(int x, int y) {
        return new FrameView(middleX - x, middleY - y, scale, onItsSide, mix);
    }

    public FrameView mixed(List<double[]> rows) {
        return new FrameView(
                middleX,
                middleY,
                scale,
                onItsSide,
                rows.stream().map(row -> Arrays.stream(row).boxed().toList()).toList());
    }

    /** At a pixel of the photo, the largest share first. Beyond the calibrated frame, that of its nearest point. */
    List<Part> parts(LensGeometry geometry, double x, double y, int channel) {
        double halfWidth = (geometry.sensor().width() - 1) / 2.0;
        double halfHeight = (geometry.sensor().height() - 1) / 2.0;
        double across = (x - middleX) / scale;
        double down = (y - middleY) / scale;
        List<Part> parts = new ArrayList<>();
        for (int way : onItsSide ? new int[] {1, -1} : new int[] {0}) {
            FieldPoint point = geometry.point(
                    halfWidth + Math.max(-halfWidth, Math.min(halfWidth, way == 0 ? across : way * down)),
                    halfHeight + Math.max(-halfHeight, Math.min(halfHeight, way == 0 ? down : -way * across)));
            for (int source = 0; source < geometry.sensor().channels(); source++) {
                double share = !mix.isEmpty() ? mix.get(channel).get(source) : source == channel ? 1 : 0;
                if (Math.abs(share) > NEGLIGIBLE_SHARE) {
                    parts.add(new Part(point, source, way * Math.PI / 2, share));
                }
            }
        }
        double all = parts.stream().mapToDouble(Part::share).sum();
        return parts.stream()
                .map(part -> new Part(part.point, part.channel, part.turn, part.share / all))
                .sorted(Comparator.comparingDouble(part -> -part.share))
                .toList();
    }
}
