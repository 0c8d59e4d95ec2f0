package dev.singlet.correction.crosschannel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TilingTest {
    @Property(tries = 40, seed = "1")
    void theCrossFadesLeaveNoSeamAndNoTwoTilesOfAGroupMeet(
            @ForAll @IntRange(min = 1, max = 150) int width,
            @ForAll @IntRange(min = 1, max = 150) int height,
            @ForAll @IntRange(max = 7) int pass) {
        Tiling tiling = new Tiling(64, 12);
        Plane sum = new Plane(width, height);
        for (List<Region> group : tiling.groups(new Region(0, 0, width, height).grown(6), pass)) {
            for (Region tile : group) {
                Tiling.addTo(sum, tile, tiling.crossFade(6));
                assertThat(group)
                        .filteredOn(other -> !other.within(tile).isEmpty())
                        .hasSize(1);
            }
        }
        float[] ones = new float[width * height];
        Arrays.fill(ones, 1);
        assertThat(sum.samples()).containsExactly(ones, within(1e-5f));
    }
}
