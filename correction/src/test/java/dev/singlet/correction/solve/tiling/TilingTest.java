package dev.singlet.correction.solve.tiling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TilingTest {
    @Property(tries = 40, seed = "1")
    void theCrossFadesLeaveNoSeam(
            @ForAll @IntRange(min = 1, max = 150) int width,
            @ForAll @IntRange(min = 1, max = 150) int height,
            @ForAll @IntRange(max = 7) int pass) {
        Tiling tiling = new Tiling(64, 12);
        Plane sum = new Plane(width, height);
        tiling.forEach(
                new Region(0, 0, width, height).grown(6),
                pass,
                Progress.NONE,
                tile -> Planes.addTo(sum, tile, tiling.crossFade(6)));
        float[] ones = new float[width * height];
        Arrays.fill(ones, 1);
        assertThat(sum.samples()).containsExactly(ones, within(1e-5f));
    }

    @Property(tries = 40, seed = "1")
    void noTwoTilesOfAGroupAreNeighbours(
            @ForAll @IntRange(min = 1, max = 9) int columns,
            @ForAll @IntRange(min = 1, max = 9) int rows,
            @ForAll @IntRange(min = 1, max = 4) int threads) {
        for (int[] group : new TileGrid(columns, rows).groups(threads)) {
            for (int a : group) {
                assertThat(Arrays.stream(group)
                                .filter(b -> Math.abs(a % columns - b % columns) < 2
                                        && Math.abs(a / columns - b / columns) < 2))
                        .hasSize(1);
            }
        }
    }

    @Property(tries = 40, seed = "1")
    void neighboursComeInOneOrderOnAnyNumberOfThreads(
            @ForAll @IntRange(min = 1, max = 30) int columns,
            @ForAll @IntRange(min = 1, max = 12) int rows,
            @ForAll @IntRange(min = 1, max = 16) int threads) {
        List<Integer> order = new TileGrid(columns, rows)
                .groups(threads).stream()
                        .flatMap(group -> Arrays.stream(group).boxed())
                        .toList();
        assertThat(order).doesNotHaveDuplicates().hasSize(columns * rows);
        for (int i = 0; i < order.size(); i++) {
            int a = order.get(i);
            for (int b : order.subList(i + 1, order.size())) {
                if (Math.abs(a % columns - b % columns) < 2 && Math.abs(a / columns - b / columns) < 2) {
                    assertThat(a % columns % 2 + 2 * (a / columns % 2))
                            .isLessThan(b % columns % 2 + 2 * (b / columns % 2));
                }
            }
        }
    }
}
