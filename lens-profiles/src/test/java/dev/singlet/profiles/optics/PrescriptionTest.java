package dev.singlet.profiles.optics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.SampleProfiles;
import dev.singlet.profiles.Sensor;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrescriptionTest {
    private static final String YAML = """
            name: rear-stop
            f_number: 5
            surfaces:
              - {radius: 50, thickness: 4, glass: N-BK7, diameter: 24}
              - {radius: flat, thickness: 6}
              - {stop: true}
            """;

    private static final String ZEMAX = """
            VERS 171115
            MODE SEQ
            NAME The same lens, in centimetres
            UNIT CM X W X CM MR CPMM
            ENPD 1.935
            SURF 0
              CURV 0.0
              DISZ INFINITY
            SURF 1
              TYPE STANDARD
              CURV 2.0E-001 0 0 0 0 ""
              DISZ 0.4
              GLAS N-BK7 0 0 0 0 0 0
              DIAM 1.2 1 0 0 1 ""
            SURF 2
              TYPE EVENASPH
              CURV 0.0
              PARM 1 0
              DISZ 0.6
            SURF 3
              STOP
              DISZ 8.8
              DIAM 0.3 0 0 0 1 ""
            SURF 4
              DISZ 0
            """;

    @ParameterizedTest
    @CsvSource({
        "plano-convex-130,130",
        "biconvex-100,100",
        "achromat-100,100",
        "triplet-80,80",
        "tessar-45,45",
        "double-gauss-55,55"
    })
    void theShippedLensesAreWhatTheyAreCalled(String name, double focalLengthMm) {
        assertThat(Prescription.SHIPPED).contains(name);
        assertThat(Prescription.shipped(name).focalLengthMm()).isCloseTo(focalLengthMm, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16"})
    void zemaxAndYamlDescribeTheSameLens(String charset, @TempDir Path folder) throws IOException {
        Prescription zemax = Prescription.read(
                Files.writeString(folder.resolve("mine.ZMX"), ZEMAX.replace("\n", "\r\n"), Charset.forName(charset)),
                List.of());
        Prescription yaml = parse(YAML, "unused");
        assertThat(List.of(zemax.name(), yaml.name())).containsExactly("mine", "rear-stop");
        assertThat(List.of(zemax.stop(), yaml.stop())).containsOnly(2);
        assertThat(zemax.fullAperture()).isEqualTo(yaml.fullAperture());
        assertThat(zemax.widestFNumber()).isCloseTo(yaml.widestFNumber(), within(1e-9));
        assertThat(SampleProfiles.largestGap(cornerPsf(zemax), cornerPsf(yaml))).isLessThan(1e-5);
    }

    private static Prescription parse(String text, String name) {
        return Prescription.parse(text, name, GlassCatalogue.SHIPPED);
    }

    private static Kernel cornerPsf(Prescription lens) {
        return new LensSimulator(lens, Sensor.of(120, 80, 1).withWidthMm(12), 3000).psf(lens.fullAperture(), 60, 40, 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "TYPE STANDARD|TYPE TOROIDAL|surface 1 is of type TOROIDAL",
                "PARM 1 0|PARM 99 1E-5|surface 2 is an asphere with a term",
                "GLAS N-BK7|GLAS UNOBTAINIUM|the glass UNOBTAINIUM of surface 1",
                "PARM 1 0|OBDC 0 1|surface 2 has a decentred aperture",
                "PARM 1 0|OBSC 0 5|the obscuration covers the pupil",
                "MODE SEQ|MODE NSC|only sequential",
                "DISZ 8.8|GLAS F2|cut off",
                "CURV 2.0E-001|CURV NaN|line 11",
                "CURV 2.0E-001|CURV -0.2|do not focus",
            })
    void whatZemaxHasAndTheTracerLacksIsNamed(String good, String bad, String told) {
        assertThatThrownBy(() -> cornerPsf(parse(ZEMAX.replace(good, bad), "lens")))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(told);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "diameter: 24|tilt: 1|'tilt' is none of",
                "radius: 50|radius: 67,2|line 4: 67,2 has a decimal comma",
                "radius: 50, thickness: 4|radius: 50,5, thickness: 4,5|write 50.5",
                "N-BK7|{nd: 1,5168, vd: 64}|1,5168 has a decimal comma",
                "diameter: 24|asphere: [0, -1,5e-6]|write -1.5e-6",
                "N-BK7|mirror|negative, since the light runs back",
                "N-BK7|flint|not 'flint'",
                "thickness: 4,||lacks 'thickness'",
                "{stop: true}|{glass: F2}|back into air",
                "surfaces|lenses|not a prescription",
            })
    void aSlipInYamlIsNamed(String good, String bad, String told) {
        assertThatThrownBy(() -> parse(YAML.replace(good, bad == null ? "" : bad), "lens"))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(told);
    }

    @Property(tries = 1000, seed = "5")
    void aMutatedPrescriptionEndsInAPsfOrAClearRefusal(@ForAll boolean zemax, @ForAll long seed) {
        try {
            Prescription lens = parse(SampleProfiles.mutated(zemax ? ZEMAX : YAML, seed), "lens");
            if (lens.focalLengthMm() != parse(zemax ? ZEMAX : YAML, "lens").focalLengthMm() || seed % 8 == 0) {
                assertThat(cornerPsf(lens).plane().sum()).isCloseTo(1, within(1e-4));
            }
        } catch (Refusal refusal) {
            assertThat(refusal.getMessage()).hasSizeBetween(10, 500).doesNotContain("\n", "Exception");
        }
    }
}
