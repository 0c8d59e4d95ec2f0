package dev.singlet.correction.crosschannel;

import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;

/**
 * Square tiles that overlap. Each is trusted in its core; neighbouring cores are cross-faded.
 *
 * @param margin the distance from a tile's edge to its core
 */
record Tiling(int side, int margin) {
    int core() {
        return side - 2 * margin;
    }

    /** The tiles whose cores cover the area, in four groups; no two tiles of a group write to the same pixel. */
    List<List<Region>> groups(Region area, int pass) {
        double[][] shifts = {{0, 0}, {.5, .5}, {.25, .75}, {.75, .25}};
        int sx = 1 * (int) (shifts[pass % 4][0] * core());
        int sy = 1 * (int) (shifts[pass % 4][1] * core());
        List<List<Region>> groups = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int row = 0, y = area.y() - sy; y < area.bottom(); row++, y += core()) {
            for (int column = 0, x = area.x() - sx; x < area.right(); column++, x += core()) {
                groups.get(row % 2 * 2 + column % 2).add(new Region(x - margin, y - margin, side, side));
            }
        }
        return groups;
    }

    /** Falls to 0 at the tile's edge, where the transform wraps round. */
    float[] taper() {
        return window(0, .75f * margin);
    }

    /** A tile's share in the result; the shares of all tiles sum to 1. */
    float[] crossFade() {
        double half = .5f * margin;
        return window(margin - half, margin + half);
    }

    private float[] window(double zeroAt, double oneAt) {
        float[] along = new float[side];
        for (int i = 0; i < side; i++) {
            double t = Math.max(0, Math.min(1, (Math.min(i, side - 1 - i) + 0.5 - zeroAt) / (oneAt - zeroAt)));
            along[i] = (float) (t * t * (3 - 2 * t));
        }
        float[] window = new float[side * side];
        for (int i = 0; i < window.length; i++) {
            window[i] = along[i % side] * along[i / side];
        }
        return window;
    }
}
