package dev.singlet.profiles.optics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZemaxGlassesTest {
    @TempDir
    Path folder;

    private Prescription doublet(String catalogues, String crown, String flint, Path... given) throws IOException {
        String text = "FNUM 8\nGCAT " + catalogues + "\nSURF 0\nSURF 1\nCURV 0.0032484\nDISZ 6\nGLAS " + crown
                + "\nSURF 2\nCURV -0.005525\nDISZ 4\nGLAS " + flint + "\nSURF 3\nCURV -0.00118\nDISZ 495\nSURF 4\n";
        return Prescription.read(Files.writeString(folder.resolve("doublet.zmx"), text), List.of(given));
    }

    private static double flintIndex(Prescription lens) {
        return lens.surfaces().get(1).glass().index(Glass.D_LINE);
    }

    /** How much farther back the g line focuses than the d line. */
    private static double secondarySpectrum(Prescription lens) {
        return TracerTest.focus(lens, 0.01, Glass.G_LINE) - TracerTest.focus(lens, 0.01, Glass.D_LINE);
    }

    @Test
    void modelGlassesHaveTheSecondarySpectrumOfTheRealOnes() throws IOException {
        double named = secondarySpectrum(doublet("SCHOTT", "N-BK7", "F2"));
        String flint = "___BLANK 1 0 1.62004 36.37 0.0002";

        assertThat(secondarySpectrum(doublet("SCHOTT", "___BLANK 1 0 1.5168 64.17 -0.0009", flint)))
                .isCloseTo(named, withinPercentage(3));
        assertThat(secondarySpectrum(doublet("SCHOTT", "___BLANK 1 0 1.5168 64.17 0.02", flint)))
                .isLessThan(0.8 * named);
    }

    @ParameterizedTest
    @CsvSource({
        "CDGM, F5 0 0 1.6244 35.92 0, 1.6244, a model glass",
        "CDGM, H-F4 0 0 1.62005 36.35, 1.62005, no catalogue at hand",
        "SCHOTT, F5 0 0 1.6244 35.92, 1.60342, as in Zemax",
        "CDGM SCHOTT, F5 0 0 1.6034 38.0, 1.60342,",
        "SCHOTT CDGM, F5 0 0 1.5 40, 1.60342,",
        "CDGM SCHOTT, SF5 0 0 0 0, 1.6727,",
        "SCHOTT, F5 1 0 1.65 33, 1.65,",
        "SCHOTT, ___BLANK 2 1 1.5 40, 1.5168,",
        "SCHOTT, F5 4 0 1.5 40 0 0 0 0 0.002 0.5, 1.60542,"
    })
    void aNameIsCheckedAgainstItsFigures(String catalogues, String flint, double index, @Nullable String note)
            throws IOException {
        Prescription lens = doublet(catalogues, "N-BK7 0 0 1.5168 64.2", flint);

        assertThat(flintIndex(lens)).isCloseTo(index, within(2e-5));
        assertThat(lens.notes()).hasSize(note == null ? 0 : 1).allMatch(said -> said.contains(String.valueOf(note)));
    }

    @Test
    void aNameThatMakersShareNeedsTheCatalogueThatTheFileAsksFor() throws IOException {
        Path cdgm = Files.writeString(folder.resolve("cdgm-2024.agf"), "NM F5 5\nCD 1.6244");
        Path other = Files.writeString(folder.resolve("other.agf"), "NM F5 5\nCD 1.7");

        assertThatThrownBy(() -> doublet("CDGM", "H-K9L", "F5")).hasMessageContainingAll("F5 of surface 2", "(CDGM)");
        assertThat(flintIndex(doublet("CDGM", "H-K9L", "F5", other, cdgm))).isEqualTo(1.6244);
    }
}
