package dev.singlet.imaging.picture;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PlaneTest {
    @Property(tries = 200, seed = "1")
    void aCropRepeatsTheEdgeAndAWindowHasZerosThere(
            @ForAll @IntRange(min = -8, max = 8) int left, @ForAll @IntRange(min = -8, max = 8) int top) {
        Plane plane = new Plane(3, 2, new float[] {1, 2, 3, 4, 5, 6});
        Plane crop = plane.crop(new Region(left, top, 5, 4));
        float[] window = plane.window(left, top, 5, 4);
        for (int y = 0; y < 4; y++) {
            for (int x = 0; x < 5; x++) {
                int column = Math.max(0, Math.min(2, left + x));
                int row = Math.max(0, Math.min(1, top + y));
                boolean inside = column == left + x && row == top + y;
                assertThat(crop.at(x, y)).isEqualTo(plane.at(column, row));
                assertThat(window[y * 5 + x]).isEqualTo(inside ? plane.at(column, row) : 0);
            }
        }
    }
}
