package dev.singlet.calibration.estimation;

import dev.singlet.imaging.picture.Region;
import java.util.List;

/** A choice among the pixels of a frame. */
@FunctionalInterface
public interface Pixels {
    Pixels ALL = (x, y) -> true;

    boolean has(int x, int y);

    default boolean hasMiddleOf(Region region) {
        return has(region.x() + region.width() / 2, region.y() + region.height() / 2);
    }

    static Pixels within(List<Region> regions) {
        return (x, y) -> {
            for (Region region : regions) {
                if (x >= region.x() && x < region.right() && y >= region.y() && y < region.bottom()) {
                    return true;
                }
            }
            return false;
        };
    }

    static Pixels outside(List<Region> regions) {
        Pixels inside = within(regions);
        return (x, y) -> !inside.has(x, y);
    }
}
