package dev.singlet.correction.finish;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Distortion;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Resamples a frame so that a distortion is undone. */
final class Straightening {
    /** Keeps the maps small, and within the 32767 pixels that OpenCV can remap. */
    private static final int TILE = 256;

    /** The reach of the Lanczos window. */
    private static final int MARGIN = 4;

    /** An edge may be made up from this far outside: less than anyone sees, and it spares a needless enlargement. */
    private static final double SLACK_PIXELS = 1;

    /** No lens with a usable picture needs more. */
    private static final double MOST_ZOOM = 2;

    /**
     * How far a new sample may pass its four neighbours, as a share of their spread and of their level. Fine detail
     * needs some overshoot; a lamp, fifty times as bright as white, would be ringed by it.
     */
    private static final float OVERSHOOT = 0.5f;

    private final Distortion distortion;
    private final Region frame;
    private final double zoom;

    Straightening(Distortion distortion, Region frame) {
        this.distortion = distortion;
        this.frame = frame;
        zoom = leastZoom();
        if (!fills(zoom) || folds()) {
            throw new Refusal(
                    "the profile's distortion makes no sense over this frame; correct without it, or calibrate"
                            + " again with the target out to the corners");
        }
    }

    /** The pixels of the frame that go into a region of the result; they include that region's own. */
    Region sourceOf(Region wanted) {
        Region reach = reach(wanted);
        int left = Math.min(reach.x(), wanted.x());
        int top = Math.min(reach.y(), wanted.y());
        return new Region(
                        left,
                        top,
                        Math.max(reach.right(), wanted.right()) - left,
                        Math.max(reach.bottom(), wanted.bottom()) - top)
                .within(frame);
    }

    /** The whole of a part, into its own planes. */
    Picture applyInPlace(Picture part, Region place) {
        for (Plane plane : part.planes()) {
            float[] straight = apply(Picture.of(plane), place, place).plane(0).samples();
            System.arraycopy(straight, 0, plane.samples(), 0, straight.length);
        }
        return part;
    }

    /** A region of the result, from a part of the frame that lies at {@code source}. */
    Picture apply(Picture part, Region source, Region wanted) {
        List<Plane> result = Stream.generate(() -> new Plane(wanted.width(), wanted.height()))
                .limit(part.channels())
                .toList();
        int columns = (wanted.width() + TILE - 1) / TILE;
        Parallel.forEach(columns * ((wanted.height() + TILE - 1) / TILE), i -> {
            Region tile = new Region(wanted.x() + i % columns * TILE, wanted.y() + i / columns * TILE, TILE, TILE)
                    .within(wanted);
            Region reach = reach(tile);
            Plane across = new Plane(tile.width(), tile.height());
            Plane down = new Plane(tile.width(), tile.height());
            for (int y = 0; y < tile.height(); y++) {
                for (int x = 0; x < tile.width(); x++) {
                    across.set(x, y, (float) (sourceX(tile.x() + x, tile.y() + y, zoom) - reach.x()));
                    down.set(x, y, (float) (sourceY(tile.x() + x, tile.y() + y, zoom) - reach.y()));
                }
            }
            Region inPart = new Region(reach.x() - source.x(), reach.y() - source.y(), reach.width(), reach.height());
            for (int channel = 0; channel < part.channels(); channel++) {
                float[] samples = resampled(part.plane(channel).crop(inPart), across, down);
                for (int y = 0; y < tile.height(); y++) {
                    int start = (tile.y() - wanted.y() + y) * wanted.width() + tile.x() - wanted.x();
                    System.arraycopy(
                            samples, y * tile.width(), result.get(channel).samples(), start, tile.width());
                }
            }
        });
        return new Picture(result);
    }

    private static float[] resampled(Plane plane, Plane across, Plane down) {
        Mat mapX = OpenCv.toMat(across);
        Mat mapY = OpenCv.toMat(down);
        float[] samples;
        try {
            samples = OpenCv.apply(plane, (from, to) -> Imgproc.remap(from, to, mapX, mapY, Imgproc.INTER_LANCZOS4))
                    .samples();
        } finally {
            OpenCv.release(mapX, mapY);
        }
        for (int i = 0; i < samples.length; i++) {
            samples[i] = withoutRinging(samples[i], plane, (int) across.samples()[i], (int) down.samples()[i]);
        }
        return samples;
    }

    private static float withoutRinging(float sample, Plane plane, int x, int y) {
        float a = plane.at(x, y);
        float b = plane.at(x + 1, y);
        float c = plane.at(x, y + 1);
        float d = plane.at(x + 1, y + 1);
        float low = Math.min(Math.min(a, b), Math.min(c, d));
        float high = Math.max(Math.max(a, b), Math.max(c, d));
        float floor = low - OVERSHOOT * Math.min(high - low, Math.abs(low));
        float ceiling = high + OVERSHOOT * Math.min(high - low, Math.abs(high));
        return Math.max(floor, Math.min(ceiling, sample));
    }

    private double leastZoom() {
        if (fills(1)) {
            return 1;
        }
        double tooLittle = 1;
        double enough = MOST_ZOOM;
        while ((enough - tooLittle) * (frame.width() + frame.height()) > SLACK_PIXELS) {
            double middle = (tooLittle + enough) / 2;
            if (fills(middle)) {
                enough = middle;
            } else {
                tooLittle = middle;
            }
        }
        return enough;
    }

    private boolean fills(double trialZoom) {
        Extent extent = extent(frame, trialZoom);
        return extent.x().getMin() >= -SLACK_PIXELS
                && extent.y().getMin() >= -SLACK_PIXELS
                && extent.x().getMax() <= frame.width() - 1 + SLACK_PIXELS
                && extent.y().getMax() <= frame.height() - 1 + SLACK_PIXELS;
    }

    /** Whether the polynomial turns back before the farthest corner, as it may beyond what it was fitted to. */
    private boolean folds() {
        double farthest = Math.hypot(
                        Math.max(distortion.centreX(), frame.width() - distortion.centreX()),
                        Math.max(distortion.centreY(), frame.height() - distortion.centreY()))
                / zoom;
        int steps = frame.width() + frame.height();
        double[] places = IntStream.rangeClosed(0, steps)
                .mapToDouble(
                        i -> distortion.distortedX(distortion.centreX() + farthest * i / steps, distortion.centreY()))
                .toArray();
        return IntStream.range(0, steps).anyMatch(i -> !(places[i + 1] > places[i]));
    }

    /** What the window covers for a region of the result; it may pass the frame's edge. */
    Region reach(Region region) {
        Extent extent = extent(region, zoom);
        int left = (int) Math.floor(extent.x().getMin());
        int top = (int) Math.floor(extent.y().getMin());
        int right = (int) Math.ceil(extent.x().getMax());
        int bottom = (int) Math.ceil(extent.y().getMax());
        return new Region(left, top, right + 1 - left, bottom + 1 - top).grown(MARGIN);
    }

    private record Extent(DoubleSummaryStatistics x, DoubleSummaryStatistics y) {}

    /** Where a region comes from. Its outline is enough, as the mapping does not fold. */
    private Extent extent(Region region, double trialZoom) {
        Extent extent = new Extent(new DoubleSummaryStatistics(), new DoubleSummaryStatistics());
        for (int y = region.y(); y < region.bottom(); y++) {
            boolean wholeRow = y == region.y() || y == region.bottom() - 1;
            for (int x = region.x(); x < region.right(); x += wholeRow ? 1 : Math.max(1, region.width() - 1)) {
                extent.x().accept(sourceX(x, y, trialZoom));
                extent.y().accept(sourceY(x, y, trialZoom));
            }
        }
        return extent;
    }

    private double sourceX(double x, double y, double by) {
        return distortion.distortedX(shrunk(x, distortion.centreX(), by), shrunk(y, distortion.centreY(), by));
    }

    private double sourceY(double x, double y, double by) {
        return distortion.distortedY(shrunk(x, distortion.centreX(), by), shrunk(y, distortion.centreY(), by));
    }

    private static double shrunk(double position, double centre, double by) {
        return centre + (position - centre) / by;
    }
}
