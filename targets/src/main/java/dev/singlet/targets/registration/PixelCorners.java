package dev.singlet.targets.registration;

import dev.singlet.imaging.picture.Region;
import java.util.function.UnaryOperator;

/** Where the corners of a region's pixels lie on a pattern, a row at a time, without mapping each of them. */
public final class PixelCorners {
    /** Between nodes this far apart, a straight line is within 0.01 pixel of even a strong distortion. */
    private static final int NODE_SPACING = 8;

    private final Region region;
    private final int firstX;
    private final int firstY;
    private final Point[][] nodes;

    /** The nodes lie on one grid for all regions, so that overlapping regions agree. */
    public PixelCorners(UnaryOperator<Point> toPattern, Region region) {
        this.region = region;
        firstX = Math.floorDiv(region.x(), NODE_SPACING) * NODE_SPACING;
        firstY = Math.floorDiv(region.y(), NODE_SPACING) * NODE_SPACING;
        nodes = new Point[(region.bottom() - firstY) / NODE_SPACING + 2][(region.right() - firstX) / NODE_SPACING + 2];
        for (int j = 0; j < nodes.length; j++) {
            for (int i = 0; i < nodes[j].length; i++) {
                nodes[j][i] =
                        toPattern.apply(new Point(firstX + i * NODE_SPACING - 0.5, firstY + j * NODE_SPACING - 0.5));
            }
        }
    }

    /** Fills in the region's width + 1 corners along the top of its row y; y may be its height. */
    public void row(int y, double[] xs, double[] ys) {
        int offset = region.y() + y - firstY;
        Point[] above = nodes[offset / NODE_SPACING];
        Point[] below = nodes[offset / NODE_SPACING + 1];
        double down = (double) (offset % NODE_SPACING) / NODE_SPACING;
        for (int node = 0; node + 1 < above.length; node++) {
            Point left = above[node].times(1 - down).plus(below[node].times(down));
            Point right = above[node + 1].times(1 - down).plus(below[node + 1].times(down));
            Point step = right.minus(left).times(1.0 / NODE_SPACING);
            int start = firstX + node * NODE_SPACING - region.x();
            for (int x = Math.max(0, start); x < Math.min(region.width() + 1, start + NODE_SPACING); x++) {
                xs[x] = left.x() + (x - start) * step.x();
                ys[x] = left.y() + (x - start) * step.y();
            }
        }
    }
}
