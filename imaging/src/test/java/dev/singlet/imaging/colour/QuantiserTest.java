package dev.singlet.imaging.colour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.picture.Plane;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.FloatRange;
import net.jqwik.api.constraints.Scale;
import org.junit.jupiter.api.Test;

class QuantiserTest {
    private static final Quantiser SRGB = new Quantiser(ToneCurve.SRGB, 16);

    @Test
    void srgbHasItsPublishedValues() {
        assertThat(Srgb.decode(0.5)).isCloseTo(0.214041, within(1e-6));
        assertThat(Srgb.encode(0.18)).isCloseTo(0.461356, within(1e-6));
        assertThat(Srgb.encode(0.001)).isCloseTo(0.01292, within(1e-9));
    }

    @Test
    void everyCodeComesBackFromItsLight() {
        for (ToneCurve curve : List.of(ToneCurve.SRGB, ToneCurve.LINEAR, ToneCurve.gamma(1.8), ToneCurve.gamma(2.6))) {
            for (int bits : new int[] {8, 16}) {
                char[] expected = new char[1 << bits];
                char[] codes = new char[1 << bits];
                for (int code = 0; code < expected.length; code++) {
                    expected[code] = (char) code;
                }
                new Quantiser(curve, bits).encode(curve.table(bits), codes, 0, 1);
                assertThat(codes).isEqualTo(expected);
            }
        }
    }

    @Property(seed = "1")
    void lightGetsTheNearestCode(@ForAll @FloatRange(min = -0.5f, max = 1.5f) @Scale(7) float light) {
        char[] code = new char[1];
        SRGB.encode(new float[] {light}, code, 0, 1);
        assertThat((double) code[0]).isCloseTo(65535 * Srgb.encode(Math.max(0.0, Math.min(1, light))), within(0.6));
    }

    @Test
    void bytesAreTheSameCodes() {
        Quantiser quantiser = new Quantiser(ColourSpace.SRGB.curve(0), 8);
        Random random = new Random(1);
        float[] light = Planes.map(new Plane(50_000, 1), zero -> 1.2 * Math.pow(random.nextDouble(), 3) - 0.001)
                .samples();
        char[] codes = new char[light.length];
        byte[] bytes = new byte[light.length];

        quantiser.encode(light, codes, 0, 1);
        quantiser.encode(light, bytes, 0, 1);

        assertThat(new String(bytes, StandardCharsets.ISO_8859_1)).isEqualTo(new String(codes));
    }
}
