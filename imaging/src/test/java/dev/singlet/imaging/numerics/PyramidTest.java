package dev.singlet.imaging.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.opencv.imgproc.Imgproc;

class PyramidTest {
    @Property(tries = 30, seed = "1")
    void reducingAndEnlargingMoveNothing(
            @ForAll @IntRange(min = 16, max = 23) int left,
            @ForAll @IntRange(min = 1, max = 12) int width,
            @ForAll @IntRange(min = 1, max = 3) int halvings) {
        Plane ramp = new Plane(64, 64);
        for (int i = 0; i < ramp.samples().length; i++) {
            ramp.samples()[i] = i;
        }
        int factor = 1 << halvings;
        Plane small = Pyramid.binned(ramp, factor);
        Region region = new Region(left, 40 - left, width, 9);
        float[] expected = ramp.crop(region).samples();
        float[] enlarged = new float[expected.length];

        Pyramid.enlarged(small, factor, region, enlarged);
        assertThat(enlarged).containsExactly(expected, within(1e-2f));
        Pyramid.enlargedLinearly(small, factor, region, enlarged);
        assertThat(enlarged).containsExactly(expected, within(1e-2f));
        assertThat(Pyramid.enlarged(small, factor, region, Imgproc.INTER_LINEAR).samples())
                .containsExactly(expected, within(1e-2f));
    }
}
