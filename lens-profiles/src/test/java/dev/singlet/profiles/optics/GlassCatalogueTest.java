package dev.singlet.profiles.optics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.run.Setting;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GlassCatalogueTest {
    @TempDir
    Path folder;

    private static double abbe(Glass glass) {
        return (glass.index(Glass.D_LINE) - 1) / (glass.index(Glass.F_LINE) - glass.index(Glass.C_LINE));
    }

    private static double partial(Glass glass) {
        return (glass.index(Glass.G_LINE) - glass.index(Glass.F_LINE))
                / (glass.index(Glass.F_LINE) - glass.index(Glass.C_LINE));
    }

    private static Glass shipped(String name) {
        return GlassCatalogue.SHIPPED.named(name).orElseThrow();
    }

    /** The makers' six-digit codes: the index's first three decimals, and ten times the Abbe number. */
    @ParameterizedTest
    @CsvSource({
        "SK16, 620603",
        "sk2, 607567",
        "SK10, 623569",
        "F4, 617366",
        "F15, 606378",
        "LF7, 575415",
        "K5, 522595",
        "BAFN10, 670471",
        "LAFN21, 788475",
        "SF15, 699301",
        "N-SF6HT, 805254",
        "N-SSK8, 618498",
        "S-FPL51, 497816",
        "S-TIH53W, 847238",
        "E-FD10, 728283"
    })
    void theGlassesOfTextbooksAndCataloguesAreKnown(String name, int code) {
        Glass glass = shipped(name);

        assertThat(glass.index(Glass.D_LINE)).isCloseTo(1 + code / 1000 / 1000.0, within(0.0006));
        assertThat(abbe(glass)).isCloseTo(code % 1000 / 10.0, within(0.15));
    }

    /** From published dispersion formulas. The normal line misses each by 0.006 or more. */
    @ParameterizedTest
    @CsvSource({
        "POLYCARB, 0.6172",
        "PMMA, 0.5604",
        "ACRYLIC, 0.5332",
        "N-LAF35, 0.5523",
        "P-SF8, 0.5991",
        "LASFN31, 0.5665",
        "S-TIH23, 0.6135",
        "S-LAM54, 0.5565"
    })
    void anUnusualGlassHasItsOwnPartialDispersion(String name, double expected) {
        assertThat(partial(shipped(name))).isCloseTo(expected, within(0.0005));
    }

    /** The fits of former glasses against the catalogues' figures for their successors. */
    @ParameterizedTest
    @CsvSource({"LAFN28, N-LAF34", "LASFN30, N-LASF44", "LAFN24, S-LAM54", "LAK31, N-LAK14"})
    void aFormerLanthanumGlassDispersesLikeItsSuccessor(String former, String successor) {
        assertThat(partial(shipped(former))).isCloseTo(partial(shipped(successor)), within(0.003));
    }

    /** More lead raises index and dispersion together, so an index under the wrong name falls off the curve. */
    @ParameterizedTest
    @ValueSource(strings = {"SF17", "SF18", "SF19", "SF50", "SF51", "SF52", "SF53", "SF54", "SF55", "SF56", "SF58"})
    void aFormerDenseFlintLiesOnTheCurveOfTodays(String name) {
        SimpleRegression curve = new SimpleRegression();
        for (String known : List.of("SF2", "SF5", "SF1", "SF4", "SF6", "SF57")) {
            curve.addData(1 / abbe(shipped(known)), shipped(known).index(Glass.D_LINE));
        }
        Glass glass = shipped(name);

        assertThat(glass.index(Glass.D_LINE)).isCloseTo(curve.predict(1 / abbe(glass)), within(0.015));
    }

    @Test
    void sheetGlassHasTheIndicesThatSchottPublishes() {
        Glass glass = shipped("B270");

        assertThat(glass.index(Glass.C_LINE)).isCloseTo(1.5203, within(0.0001));
        assertThat(glass.index(Glass.F_LINE)).isCloseTo(1.5292, within(0.0001));
        assertThat(glass.index(Glass.G_LINE)).isCloseTo(1.5341, within(0.0001));
    }

    @ParameterizedTest
    @ValueSource(strings = {"N-BK7", "N-SK16", "N-LAK22", "F2", "N-SF6", "CAF2"})
    void threeFiguresGiveAGlassAcrossTheVisibleSpectrum(String name) {
        Glass exact = shipped(name);
        double main = exact.index(Glass.F_LINE) - exact.index(Glass.C_LINE);
        Glass model = Glass.ofPartial(name, exact.index(Glass.D_LINE), abbe(exact), partial(exact));

        for (double microns = 0.42; microns < 0.69; microns += 0.02) {
            assertThat(model.index(microns)).isCloseTo(exact.index(microns), within(0.01 * main));
        }
    }

    @Test
    void aUsersCatalogueAddsGlassesAndOverrulesTheTable() throws IOException {
        Path catalogue = Files.writeString(folder.resolve("mine.agf"), """
                CC Made up
                NM MINE 1 0 1.5 0
                CD 2.25 0 0 0 0 0
                NM N-BK7 2.0 0 2 0
                GC Of index 2
                CD 1 0 1 0 1 0 0 0 0 0
                NM OPAQUE 77 0 1 1
                CD 1
                """, StandardCharsets.UTF_16);

        assertThat(lens("mine", catalogue).focalLengthMm()).isCloseTo(100, within(1e-9));
        assertThat(lens("N-BK7", catalogue).focalLengthMm()).isCloseTo(50, within(1e-9));
        assertThatThrownBy(() -> lens("OPAQUE", catalogue)).hasMessageContainingAll("mine.agf", "OPAQUE has no index");
        assertThatThrownBy(() -> lens("MINE")).hasMessageContaining(Setting.GLASS_CATALOGUE.toString());
        assertThatThrownBy(() -> lens("MINE", folder.resolve("lens.yaml"))).hasMessageContaining("holds no glass");
    }

    @Test
    void aWrappedRecordIsReadWholeAndOneThatBeliesItsHeadingIsRefused() throws IOException {
        String record = "NM WRAPPED 2 0 1.5168 64.17\nCD 1.03961212 0.00600069867\n 0.231792344 0.0200179144\n";
        Path whole = Files.writeString(folder.resolve("whole.agf"), record + "1.01046945 103.560653\nTD 1 2\n3 4\n");
        Path cut = Files.writeString(folder.resolve("cut.agf"), record);

        assertThat(AgfText.read(whole).get(0).index(0.45))
                .isCloseTo(shipped("N-BK7").index(0.45), within(1e-9));
        assertThatThrownBy(() -> lens("WRAPPED", cut))
                .hasMessageContainingAll("cut.agf", "nd 1.5168, vd 64.2 on its line NM");
    }

    /** Each formula's last term, at half a micron. */
    @ParameterizedTest
    @CsvSource({
        "1, 0 0 0 0 0 0.015625", "2, 0 0 0 0 1.5 0.125", "3, 0 0 0 0 0 128", "4, 0 0 0 0.48 0.3",
                "5, 0 0 0.17677669529",
        "6, 0 0 0 0 0 0 1.5 0.125", "7, 3 0.25 0.125 4", "8, 3 1 0.125 4", "9, 2 0 0 1 0.125",
                "10, 0 0 0 0 0 0 0 0.0009765625",
        "11, 0 0 0 0 0 0 0 0 1.5 0.125", "12, 0 0 0 0 0 0 0 256", "13, 0 0 0 0 0 0 0 0 0.0009765625"
    })
    void everyFormulaOfTheFormat(int formula, String terms) throws IOException {
        Path catalogue = Files.writeString(folder.resolve("one.agf"), "NM ONE " + formula + "\nCD " + terms);

        assertThat(AgfText.read(catalogue).get(0).index(0.5)).isCloseTo(2, within(1e-9));
    }

    private Prescription lens(String glass, Path... catalogues) throws IOException {
        Path file = Files.writeString(
                folder.resolve("lens.yaml"),
                "surfaces: [{radius: 50, thickness: 4, glass: " + glass + "}, {radius: flat}]");
        return Prescription.read(file, List.of(catalogues));
    }
}
