package dev.singlet.calibration.estimation;

import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Point;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The places at which PSFs are estimated, numbered row after row, from corner pixel to corner pixel.
 *
 * @param spanX the position of the last column, in pixels
 * @param spanY the position of the last row
 */
public record NodeGrid(int columns, int rows, double spanX, double spanY) {
    /** The windows of a group are all in memory at once, and threads share them out. */
    private static final int LARGEST_GROUP = 24;

    /** A grid of nearly square cells, about {@code spacing} pixels wide. */
    public static NodeGrid of(int width, int height, double spacing) {
        return new NodeGrid(
                1 + (int) Math.max(1, Math.round(width / spacing)),
                1 + (int) Math.max(1, Math.round(height / spacing)),
                width - 1,
                height - 1);
    }

    /** The same places in a picture that keeps every {@code factor}-th pixel. */
    NodeGrid reduced(int factor) {
        return new NodeGrid(columns, rows, spanX / factor, spanY / factor);
    }

    /** In pixels, from one column to the next. */
    double spacing() {
        return spanX / (columns - 1);
    }

    public int size() {
        return columns * rows;
    }

    int column(int node) {
        return node % columns;
    }

    int row(int node) {
        return node / columns;
    }

    /** A node's place, from the middle of the frame. */
    Point fromMiddle(int node) {
        return new Point(spanX * (column(node) / (columns - 1.0) - 0.5), spanY * (row(node) / (rows - 1.0) - 0.5));
    }

    /** From 0 to 3. Tents of one batch do not overlap, and those of the next lie diagonally between them. */
    int batch(int node) {
        return row(node) % 2 == column(node) % 2 ? row(node) % 2 : 2 + row(node) % 2;
    }

    /** Some of the nodes, in groups that are worked on one after another. */
    List<int[]> groups(IntPredicate wanted) {
        int[] nodes = IntStream.range(0, size()).filter(wanted).toArray();
        int count = (nodes.length + LARGEST_GROUP - 1) / LARGEST_GROUP;
        return IntStream.range(0, count)
                .mapToObj(i -> Arrays.copyOfRange(nodes, i * nodes.length / count, (i + 1) * nodes.length / count))
                .toList();
    }

    /** The pixels that a node has a share in; those on the rim also serve {@code beyond} pixels outside the frame. */
    Region support(int node, int beyond) {
        int left = first(column(node), columns, spanX, beyond);
        int top = first(row(node), rows, spanY, beyond);
        return new Region(
                left,
                top,
                last(column(node), columns, spanX, beyond) - left + 1,
                last(row(node), rows, spanY, beyond) - top + 1);
    }

    private static int first(int index, int count, double span, int beyond) {
        return index == 0 ? -beyond : (int) Math.floor((index - 1) * span / (count - 1)) + 1;
    }

    private static int last(int index, int count, double span, int beyond) {
        return index == count - 1 ? (int) span + beyond : (int) Math.floor((index + 1) * span / (count - 1));
    }

    /** The node's bilinear weight in each column of the region. */
    float[] tentX(int node, Region region) {
        return tent(column(node), columns, spanX, region.x(), region.width());
    }

    /** The node's bilinear weight in each row of the region. */
    float[] tentY(int node, Region region) {
        return tent(row(node), rows, spanY, region.y(), region.height());
    }

    private static float[] tent(int index, int count, double span, int from, int length) {
        float[] weights = new float[length];
        for (int i = 0; i < length; i++) {
            double position = Math.max(0, Math.min(1, (from + i) / span)) * (count - 1);
            weights[i] = (float) Math.max(0, 1 - Math.abs(position - index));
        }
        return weights;
    }
}
