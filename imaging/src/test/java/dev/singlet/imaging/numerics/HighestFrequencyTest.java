package dev.singlet.imaging.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HighestFrequencyTest {
    private static final int SIDE = 10;

    @ParameterizedTest
    @CsvSource({"0, 0, 1", "0.5, 0, 0", "0, 0.5, 0", "0.5, 0.5, 0", "0.2, 0, 0.88", "0, 0.2, 0.88"})
    void aZipperGoesAndSlowerWavesStay(double across, double down, float kept) {
        float[] wave = new float[SIDE * SIDE];
        for (int i = 0; i < wave.length; i++) {
            wave[i] = (float) Math.cos(2 * Math.PI * (across * (i % SIDE) + down * Math.floorDiv(i, SIDE)));
        }
        float[] filtered = wave.clone();

        new Torus(SIDE).dropHighest(filtered);

        Vectors.scale(wave, kept);
        assertThat(filtered).containsExactly(wave, within(0.01f));
    }
}
