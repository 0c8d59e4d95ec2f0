package dev.singlet.profiles.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A model that has seen one focus and one stop, against the same glass traced at others. */
class LensModelTest {
    private static final Prescription LENS = Prescription.shipped("plano-convex-130");
    private static final double OPEN = 4.5;
    private static final double DISTANCE_MM = 3000;
    private static final Sensor SENSOR = Sensor.of(1200, 800, 3).withWidthMm(22.2);
    private static final PsfField MEASURED = traced(OPEN, 0, DISTANCE_MM);
    private static final LensModel MODEL =
            LensModel.of(List.of(new MeasuredStop(OPEN, MEASURED))).orElseThrow();

    @ParameterizedTest
    @CsvSource({"4.5, -0.8", "4.5, -0.35", "4.5, 0.45", "4.5, 1.7", "6.3, 0", "8, 0.6", "11, -0.5"})
    void predictsOtherFociAndStops(double fNumber, double defocusMm) {
        double workingFNumber = OPEN * extension(DISTANCE_MM);
        double pixels =
                1000 * defocusMm / (2 * workingFNumber) / SENSOR.pitchMicrons().orElseThrow();
        assertPredicts(new LensState(OPEN / fNumber, pixels, 1), traced(fNumber, defocusMm, DISTANCE_MM), 0.3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {800, 100_000})
    void predictsOtherDistances(double distanceMm) {
        assertPredicts(
                LensState.CALIBRATED.withExtension(extension(distanceMm) / extension(DISTANCE_MM)),
                traced(OPEN, 0, distanceMm),
                0.7);
    }

    @ParameterizedTest
    @CsvSource({"0, false", "-1.3, true", "1.3, true"})
    void tellsACalibrationThatMissedTheFocus(double defocusMm, boolean plain) {
        LensGeometry geometry = LensGeometry.of(SENSOR, OPEN, LensSetting.UNKNOWN, Optional.empty(), false);
        PsfShot sheet = new PsfShot(
                PsfShot.Kind.SHEET, OptionalDouble.empty(), PsfSample.of(traced(OPEN, defocusMm, DISTANCE_MM)));
        FittedLens fitted = defocusMm == 0
                ? MODEL.fitted()
                : LensFit.of(geometry, List.of(sheet)).orElseThrow();
        MissedFocus missed = fitted.missedFocus(geometry);
        assertThat(missed.isPlain()).isEqualTo(plain);
        assertThat(missed.millimetres().orElseThrow()).isCloseTo(defocusMm, within(0.35));
    }

    @Test
    void aSingletNeedsNoHighOrders() {
        assertThat(MODEL.fitted().aberrations().hasHighOrders()).isFalse();
        assertThat(MODEL.fitted().aberrations().isIrregular()).isFalse();
    }

    @Test
    void givesBackTheMeasurementItself() {
        assertThat(MODEL.field(LensState.CALIBRATED)).isEqualTo(MEASURED);
    }

    /** The prediction is good, and leaves at most this share of the error that the measured PSFs would make. */
    private static void assertPredicts(LensState state, PsfField truth, double share) {
        double error = error(truth, MODEL.field(state));
        assertThat(error)
                .isLessThan(Math.abs(state.defocusPixels()) > MODEL.blurRadius() ? 0.2 : 0.15)
                .isLessThan(share * error(truth, MEASURED));
    }

    private static double extension(double distanceMm) {
        return distanceMm / (distanceMm - LENS.focalLengthMm());
    }

    private static PsfField traced(double fNumber, double defocusMm, double distanceMm) {
        return new LensSimulator(LENS, SENSOR, distanceMm).psfs(new Aperture(fNumber), defocusMm, 4, Progress.NONE);
    }

    private static double error(PsfField truth, PsfField other) {
        return IntStream.range(0, truth.kernels().size())
                .mapToDouble(i -> KernelMeasures.distance(
                        truth.kernels().get(i), other.kernels().get(i)))
                .average()
                .orElseThrow();
    }
}
