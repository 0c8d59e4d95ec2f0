package dev.singlet.profiles.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

/** A thin plano-convex lens of N-BK7, 130 mm at f/4.5, against what the textbook's formulas give for it. */
class NamedAberrationsTest {
    private static final double FOCAL_MM = 130;
    private static final double INDEX = 1.52;

    @Test
    void aSingletHasTheAberrationsOfSeidelsSums() {
        Map<String, String> named = named(3);

        // N-BK7's index falls by 0.0077 from 464 to 602 nm.
        assertThat(inFront(named.get("Axial colour"))).isCloseTo(FOCAL_MM * 0.0077 / (INDEX - 1), withinPercentage(15));
        // With its curved side forward, the rim's rays cross the axis 1.1 h² / f early.
        assertThat(inFront(named.get("Spherical aberration")))
                .isCloseTo(1.1 * Math.pow(FOCAL_MM / 4.5 / 2, 2) / FOCAL_MM, withinPercentage(15));
        // With the stop near the lens, the two astigmatic foci lie y² / f apart, round (2 + 1 / n) y² / 2f.
        double sag = (18 * 18 + 12 * 12) / FOCAL_MM;
        assertThat(inFront(named.get("Astigmatism"))).isCloseTo(sag, withinPercentage(25));
        assertThat(inFront(named.get("Field curvature"))).isCloseTo((2 + 1 / INDEX) * sag / 2, withinPercentage(25));
        assertThat(named.get("Tilt")).startsWith("none");
    }

    @Test
    void bandsRunTheOtherWay() {
        Map<String, String> named = named(5);
        assertThat(named.get("Axial colour"))
                .startsWith("the first band focuses")
                .contains("in front of");
        assertThat(named.get("Spherical aberration")).contains("in front of");
    }

    private static Map<String, String> named(int channels) {
        double widthMm = channels == 3 ? 36 : 18;
        Sensor sensor = Sensor.of(600, 400, channels).withWidthMm(widthMm);
        PsfField psfs = new LensSimulator(Prescription.shipped("plano-convex-130"), sensor, Double.POSITIVE_INFINITY)
                .psfs(new Aperture(4.5), 0, 4, Progress.NONE);
        return NamedAberrations.of(
                LensModel.of(List.of(new MeasuredStop(4.5, psfs))).orElseThrow(),
                OptionalDouble.of(2 * 4.5 * widthMm / sensor.width()));
    }

    private static double inFront(String words) {
        assertThat(words).contains(" mm in front of ");
        return Double.parseDouble(words.replaceAll(".* ([\\d.]+) mm .*", "$1"));
    }
}
