package dev.singlet.profiles.optics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Sensor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MirrorLensTest {
    /** A classical Cassegrain: a paraboloid of 200 mm and a hyperboloid that doubles it, which is perfect on its axis. */
    private static final String ZEMAX = """
            ENPD 50
            SURF 0
            SURF 1
              DISZ 150
              DIAM 10 1
              OBSC 0 10 0
            SURF 2
              STOP
              CURV -0.0025
              CONI -1
              DISZ -140
              GLAS MIRROR 0 0 1.5 40
              CLAP 8 25 0
            SURF 3
              CURV -0.00416666666667
              CONI -9
              DISZ 120
              GLAS MIRROR
            SURF 4
            """;

    private static final String YAML = """
            surfaces:
              - {thickness: 150, obscuration: 20}
              - {radius: -400, conic: -1, thickness: -140, glass: mirror, diameter: 50, stop: true}
              - {radius: -240, conic: -9, glass: mirror}
            """;

    private static Prescription parse(String text) {
        return Prescription.parse(text, "lens", GlassCatalogue.SHIPPED);
    }

    @ParameterizedTest
    @ValueSource(strings = {ZEMAX, YAML})
    void aCassegrainGathersEveryRayInOnePoint(String text) {
        Prescription lens = parse(text);

        assertThat(lens.focalLengthMm()).isCloseTo(400, within(1e-6));
        assertThat(lens.fullAperture().fNumber()).isEqualTo(8);
        assertThat(lens.obscuredShare(8)).isCloseTo(0.4, within(1e-6));
        for (double height : new double[] {11, 18, 25}) {
            assertThat(TracerTest.focus(lens, height, 0.5)).isCloseTo(120, within(1e-6));
        }
    }

    /** A mirror on the back of a thin lens has that lens's power twice, and its own times the index. */
    @Test
    void lightGoesBackThroughTheGlassOfAManginMirror() {
        Prescription lens = parse("""
                surfaces:
                  - {radius: -100, thickness: 0, glass: {nd: 1.5, vd: 60}}
                  - {radius: -150, thickness: 0, glass: mirror}
                  - {radius: -100}
                """);

        assertThat(1 / lens.focalLengthMm()).isCloseTo(2 * 0.5 / -100 + 2 * 1.5 / 150, within(1e-9));
        assertThat(TracerTest.focus(lens, 0.01, Glass.D_LINE)).isCloseTo(lens.focalLengthMm(), within(1e-3));
    }

    @Test
    void aPointOutOfFocusIsARing() {
        Prescription lens = parse(ZEMAX);
        Kernel ring = new LensSimulator(lens, Sensor.of(60, 40, 1).withWidthMm(1.2), Double.POSITIVE_INFINITY)
                .psfs(lens.fullAperture(), 3.2, 2, Progress.NONE)
                .at(29.5, 19.5, 0);

        assertThat(ring.at(0, 0)).isLessThan(0.15f * ring.at(7, 0));
        assertThat(ring.at(7, 0)).isCloseTo((float) (1 / (Math.PI * (100 - 16))), withinPercentage(20));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 0.3, 0.45, 0.6, 0.8})
    void theTransferOfARingIsItsOverlapWithItself(double share) {
        Opening ring = new Opening(1, 0, 0.4);
        double area = 0;
        double overlap = 0;
        for (int ray = 0; ray < 40_000; ray++) {
            double radius = EvenSpread.radius(ray);
            double moved = radius * radius + 4 * share * (share + radius * Math.cos(EvenSpread.angle(ray)));
            area += ring.passes(radius * radius) ? 1 : 0;
            overlap += ring.passes(radius * radius) && ring.passes(moved) ? 1 : 0;
        }

        assertThat(Diffraction.mtf(share, 0.4)).isCloseTo(overlap / area, within(0.005));
    }
}
