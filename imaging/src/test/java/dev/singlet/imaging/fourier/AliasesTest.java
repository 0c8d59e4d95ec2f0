package dev.singlet.imaging.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AliasesTest {
    @ParameterizedTest
    @CsvSource({
        "COLUMNS, 12, true",
        "COLUMNS, 10, false",
        "ROWS, 10, true",
        "ROWS, 12, false",
        "CHEQUER, 12, true",
        "CHEQUER, 10, false"
    })
    void keepingInTheSpectrumSetsTheOtherSamplesToZero(Aliases.Pattern pattern, int side, boolean first) {
        Random random = new Random(side);
        float[] samples = new float[side * side];
        float[] expected = new float[samples.length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = random.nextFloat();
            int steps = (pattern == Aliases.Pattern.ROWS ? 0 : i % side)
                    + (pattern == Aliases.Pattern.COLUMNS ? 0 : i / side);
            expected[i] = (steps % 2 == 0) == first ? samples[i] : 0;
        }

        try (var fourier = new HalfSpectra(side)) {
            Spectrum spectrum = new Spectrum(fourier.length());
            fourier.forward(samples, spectrum);
            new Aliases(fourier, pattern).keep(spectrum, first);
            fourier.inverse(spectrum, samples);
        }

        assertThat(samples).containsExactly(expected, within(1e-5f));
    }
}
