package dev.singlet.correction.crosschannel;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;

/**
 * Square tiles that overlap. Each is trusted in its core; neighbouring cores are cross-faded.
 *
 * @param margin the distance from a tile's edge to its core
 */
record Tiling(int side, int margin) {
    /** Where the grid starts in each pass, in cores: each pass has its tile centres far from the earlier ones. */
    private static final double[][] SHIFTS = {{0, 0}, {0.5, 0.5}, {0.25, 0.75}, {0.75, 0.25}};

    /** The share of the margin over which the taper rises. */
    private static final double TAPERED = 0.75;

    int core() {
        return side - 2 * margin;
    }

    /** The tiles whose cores cover the area, in four groups; no two tiles of a group write to the same pixel. */
    List<List<Region>> groups(Region area, int pass) {
        int sx = shift(area.width(), SHIFTS[pass % SHIFTS.length][0]);
        int sy = shift(area.height(), SHIFTS[pass % SHIFTS.length][1]);
        List<List<Region>> groups = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int row = 0, y = area.y() - sy; y < area.bottom(); row++, y += core()) {
            for (int column = 0, x = area.x() - sx; x < area.right(); column++, x += core()) {
                groups.get(row % 2 * 2 + column % 2).add(new Region(x - margin, y - margin, side, side));
            }
        }
        return groups;
    }

    private int shift(int length, double cores) {
        return length <= core() ? (core() - length) / 2 : (int) (cores * core());
    }

    /** Falls to 0 at the tile's edge, where the transform wraps round. */
    float[] taper() {
        return window(0, TAPERED * margin);
    }

    /** A tile's share in the result, which ends {@code reach} pixels outside its core. All shares sum to 1. */
    float[] crossFade(int reach) {
        return window(margin - reach, margin + reach);
    }

    /** Adds a tile to the plane, as far as it lies inside. */
    static void addTo(Plane plane, Region place, float[] tile) {
        Region inside = place.within(new Region(0, 0, plane.width(), plane.height()));
        for (int y = inside.y(); y < inside.bottom(); y++) {
            int from = (y - place.y()) * place.width() + inside.x() - place.x();
            int to = y * plane.width() + inside.x();
            for (int x = 0; x < inside.width(); x++) {
                plane.samples()[to + x] += tile[from + x];
            }
        }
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
