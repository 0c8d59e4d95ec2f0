package dev.singlet.profiles.optics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.singlet.imaging.kernels.PsfShape;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tracer against closed forms. */
class TracerTest {
    private static final Asphere SPHERE = new Asphere(0, new double[0]);
    private static final Glass CROWN = GlassCatalogue.SHIPPED.named("N-BK7").orElseThrow();

    private static Prescription singlet(double front, double back, double thickness, double fNumber) {
        return new Prescription(
                "singlet",
                List.of(
                        new Surface(1 / front, thickness, CROWN, Opening.BOUNDLESS, SPHERE),
                        new Surface(1 / back, 0, Glass.AIR, Opening.BOUNDLESS, SPHERE)),
                0,
                OptionalDouble.of(fNumber));
    }

    /** A real ray that comes in parallel to the axis at this height. */
    private static Ray traced(Prescription lens, double height, double microns) {
        Ray ray = new Ray();
        ray.start(height, 0, 0, 0);
        double[] indices = lens.surfaces().stream()
                .mapToDouble(surface -> surface.glass().index(microns))
                .toArray();
        assertThat(ray.pass(lens.surfaces(), indices.length, indices, false)).isTrue();
        return ray;
    }

    static double focus(Prescription lens, double height, double microns) {
        Ray ray = traced(lens, height, microns);
        return ray.z - ray.x * ray.dz / ray.dx;
    }

    @ParameterizedTest
    @CsvSource({
        "N-BK7,1.51680,64.17",
        "N-K5,1.52249,59.48",
        "N-BAK1,1.57250,57.55",
        "N-BAK4,1.56883,55.98",
        "N-SK16,1.62041,60.32",
        "N-SSK5,1.65844,50.88",
        "N-LAK22,1.65113,55.89",
        "N-BAF10,1.67003,47.11",
        "F2,1.62004,36.37",
        "N-F2,1.62005,36.43",
        "SF2,1.64769,33.85",
        "N-SF2,1.64769,33.82",
        "SF5,1.67270,32.21",
        "N-SF5,1.67271,32.25",
        "SF10,1.72825,28.41",
        "N-SF10,1.72828,28.53",
        "N-SF11,1.78472,25.68",
        "N-SF6,1.80518,25.36",
        "N-SF57,1.84666,23.78",
        "fused-silica,1.45846,67.82",
        "CaF2,1.43385,95.0"
    })
    void eachGlassHasItsCataloguedIndexAndAbbeNumber(String name, double index, double abbe) {
        for (Glass glass : List.of(GlassCatalogue.SHIPPED.named(name).orElseThrow(), Glass.model(index, abbe, 0))) {
            double atD = glass.index(Glass.D_LINE);
            assertThat(atD).isCloseTo(index, within(2e-5));
            assertThat((atD - 1) / (glass.index(Glass.F_LINE) - glass.index(Glass.C_LINE)))
                    .isCloseTo(abbe, within(0.03));
        }
    }

    @Test
    void theFocalLengthIsTheLensmakers() {
        double n = CROWN.index(Glass.D_LINE);
        double expected = 1 / ((n - 1) * (1 / 80.0 + 1 / 200.0 - (n - 1) * 9 / (n * 80 * 200)));
        Prescription lens = singlet(80, -200, 9, 4);
        assertThat(lens.focalLengthMm()).isCloseTo(expected, within(1e-9));
        assertThat(-1e-3 / traced(lens, 1e-3, Glass.D_LINE).dx).isCloseTo(expected, within(1e-6));
    }

    @Test
    void axialColourIsTheFocalLengthOverTheAbbeNumber() {
        Prescription thin = singlet(100, -100, 0, 8);
        assertThat(focus(thin, 0.01, Glass.C_LINE) - focus(thin, 0.01, Glass.F_LINE))
                .isCloseTo(thin.focalLengthMm() / 64.17, withinPercentage(1));
        Prescription achromat = Prescription.shipped("achromat-100");
        assertThat(focus(achromat, 8, Glass.C_LINE) - focus(achromat, 8, Glass.F_LINE))
                .isCloseTo(0, within(0.02));
    }

    @Test
    void sphericalAberrationIsThatOfThirdOrderTheory() {
        double n = CROWN.index(Glass.D_LINE);
        Prescription lens = singlet(60, Double.POSITIVE_INFINITY, 0.1, 8);
        double expected = 9 / lens.focalLengthMm() * (n * n * n - 2 * n * n + 2) / (2 * n * (n - 1) * (n - 1));
        assertThat(focus(lens, 0.01, Glass.D_LINE) - focus(lens, 3, Glass.D_LINE))
                .isCloseTo(expected, withinPercentage(1));
    }

    @Test
    void aSlowLensInOneColourGivesTheAiryPattern() {
        double microns = Band.GREEN.centreMicrons();
        Sensor sensor = Sensor.of(100, 100, 1).withWidthMm(0.4);
        Kernel psf = new LensSimulator(
                        singlet(60, -360, 2, 64), sensor, Double.POSITIVE_INFINITY, List.of(new Band(microns, 0)))
                .psf(new Aperture(64), 0, 0, 0);
        double pixelsInLambdaN = microns * 64 / 4;
        for (int x = 1; x < 3 * pixelsInLambdaN; x++) {
            double v = Math.PI * x / pixelsInLambdaN;
            assertThat((double) psf.at(x, 0) / psf.at(0, 0))
                    .isCloseTo(Math.pow(2 * BesselJ.value(1, v) / v, 2), within(0.012));
        }
        // The first dark ring holds 83.8% of all the light, and the kernel 98%.
        assertThat(new PsfShape(psf).diameter(0.8 / 0.98)).isCloseTo(2 * 0.897 * pixelsInLambdaN, withinPercentage(4));
    }

    @Test
    void aFieldPointsOutwardsAndKeepsLateralColour() {
        Sensor sensor = Sensor.of(600, 200, 3).withWidthMm(24);
        ProfileEntry entry = new LensSimulator(Prescription.shipped("biconvex-100"), sensor, 3000)
                .trace(new Aperture(22), Progress.NONE);
        assertThat(entry.setting().distanceMetres()).hasValue(3);
        assertThat(entry.setting().focalLengthMm()).hasValueCloseTo(100.0, within(3.0));
        assertThat(entry.isSimulated()).isTrue();
        // Behind an iris in front, the lens bends blue further towards the axis than red, and draws barrel-shaped.
        PsfShape red = new PsfShape(entry.psfs().at(599, 0, 0));
        PsfShape green = new PsfShape(entry.psfs().at(599, 0, 1));
        assertThat(Math.hypot(green.centroidX(), green.centroidY())).isLessThan(0.15);
        assertThat(red.centroidX() - green.centroidX()).isGreaterThan(0.15);
        assertThat(red.centroidY() - green.centroidY())
                .isCloseTo((green.centroidX() - red.centroidX()) / 3, within(0.04));
        assertThat(entry.distortion().orElseThrow().k1()).isBetween(-0.01, -0.001);
        double slope = Math.hypot(12, 4) / 103.4;
        assertThat(entry.vignetting().orElseThrow().transmissionAt(0, 0, 1))
                .isCloseTo(Math.pow(1 + slope * slope, -2), within(0.003));
    }

    @Test
    void aLensThatCannotDoWhatIsAskedSaysSo() {
        Prescription lens = Prescription.shipped("achromat-100");
        Sensor sensor = Sensor.of(300, 200, 1).withWidthMm(24);
        assertThatThrownBy(() -> new LensSimulator(lens, sensor, 3000).trace(new Aperture(1.4), Progress.NONE))
                .hasMessageContaining("opens only to f/3.1");
        assertThatThrownBy(() ->
                        new LensSimulator(lens, sensor.withWidthMm(600), 3000).trace(new Aperture(8), Progress.NONE))
                .hasMessageContaining(Setting.SENSOR_WIDTH.toString());
        assertThatThrownBy(() -> new LensSimulator(lens, sensor, 50)).hasMessageContaining("no picture");
    }
}
