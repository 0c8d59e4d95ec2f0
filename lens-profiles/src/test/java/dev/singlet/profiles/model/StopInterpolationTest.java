package dev.singlet.profiles.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.SampleProfiles;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StopInterpolationTest {
    private static double error(PsfField field, PsfField truth) {
        return BlurDifference.overall(BlurDifference.between(field, truth));
    }

    private static PsfField crossFade(PsfField wide, PsfField narrow, double t) {
        return PsfFields.like(
                wide,
                wide.channels(),
                (x, y, channel) -> Kernel.normalised(
                        KernelAlgebra.sum(List.of(wide.at(x, y, channel), narrow.at(x, y, channel)), 1 - t, t)));
    }

    @ParameterizedTest
    @CsvSource({"plano-convex-130,4.5,5.6,8", "biconvex-100,4,8,11", "achromat-100,4.5,5.6,8"})
    void findsTheTracedBlurFarBetterThanACrossFade(String lens, double wide, double wanted, double narrow) {
        LensSimulator simulator = new LensSimulator(
                Prescription.shipped(lens), Sensor.of(900, 150, 3).withWidthMm(24), 3000);
        List<PsfField> traced = DoubleStream.of(wide, wanted, narrow)
                .mapToObj(fNumber ->
                        simulator.trace(new Aperture(fNumber), Progress.NONE).psfs())
                .toList();
        Stops stops = new Stops(wide, wanted, narrow);
        double found = error(between(traced.get(0), traced.get(2), stops).psfs(), traced.get(1));
        assertThat(found)
                .isLessThan(0.035)
                .isLessThan(error(crossFade(traced.get(0), traced.get(2), stops.share()), traced.get(1)) / 2);
    }

    @ParameterizedTest
    @CsvSource({"4,2", "4,1", "1,2"})
    void aPlainSoftBlurTakesTheSizeBetween(double wide, double narrow) {
        DoubleFunction<PsfField> soft =
                sigma -> PsfField.uniform(300, 200, List.of(SampleProfiles.gaussian(sigma, 0.3, 0)));
        PsfField found = between(soft.apply(wide), soft.apply(narrow), new Stops(4, 5.657, 8))
                .psfs();
        assertThat(error(found, soft.apply(Math.sqrt(wide * narrow)))).isLessThan(0.03);
    }

    @Test
    void aBlurThatNoAberrationsExplainIsRescaledAndDoubted() {
        // Spots side by side, as behind a cracked element; the third fades on stopping down.
        DoubleFunction<PsfField> twins = size -> PsfField.uniform(
                300,
                200,
                List.of(Kernel.normalised(KernelAlgebra.sum(
                        List.of(
                                SampleProfiles.gaussian(size, 4 * size, 0),
                                SampleProfiles.gaussian(size, -4 * size, 0),
                                SampleProfiles.gaussian(size, 0, 5 * size)),
                        1,
                        1,
                        size * size / 8))));
        StopInterpolation found = between(twins.apply(2.5), twins.apply(1.25), new Stops(4, 5.657, 8));
        PsfField truth = twins.apply(2.5 / Math.sqrt(2));
        assertThat(error(found.psfs(), truth))
                .isLessThan(error(crossFade(twins.apply(2.5), twins.apply(1.25), 0.5), truth) / 2);
        assertThat(found.error()).isGreaterThan(0.05);
    }

    private static StopInterpolation between(PsfField wide, PsfField narrow, Stops stops) {
        return StopInterpolation.between(KnownLens.of(
                List.of(new MeasuredStop(stops.wide(), wide), new MeasuredStop(stops.narrow(), narrow)),
                OptionalDouble.of(stops.wanted())));
    }
}
