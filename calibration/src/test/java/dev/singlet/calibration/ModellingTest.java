package dev.singlet.calibration;

import static dev.singlet.calibration.Studio.PRINT;
import static dev.singlet.calibration.Studio.light;
import static dev.singlet.calibration.Studio.shot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.model.NextShot;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Calibration with its lens model, through traced glass. */
class ModellingTest {
    private static final Aperture OPEN = new Aperture(4.5);
    private static final Sensor SENSOR =
            Sensor.of(Studio.WIDTH, Studio.HEIGHT, 1).withWidthMm(14);
    private static final CalibrationSettings SETTINGS =
            CalibrationSettings.of("test", OPEN).withSensorWidthMm(14).withFocalLengthMm(130);
    private static final LensSimulator NEAR = lensAt(1.5);
    private static final Shot STOPPED = sheet("stopped", new Aperture(22), 0);
    private static final Shot TURNED = sheet("turned", OPEN, 1.5);

    private static final Calibration SHEET = Calibrator.calibrate(
            List.of(TURNED, STOPPED, sheet("focused", OPEN, 0)), SETTINGS.withDistanceMetres(1.5), Progress.NONE);

    private static LensSimulator lensAt(double metres) {
        return new LensSimulator(Prescription.shipped("plano-convex-130"), SENSOR, 1000 * metres);
    }

    private static Shot sheet(String name, Aperture aperture, double defocusMm) {
        return shot(name, light(NEAR.psfs(aperture, defocusMm, 4, Progress.NONE), PRINT, 0), 1);
    }

    @Test
    void aShotWithTheFocusTurnedServesTheModelAndIsNotTakenForTheCalibration() {
        Verdict verdict = SHEET.verdict();

        assertThat(verdict.wideOpenShots()).containsExactly("focused");
        assertThat(verdict.turnedShots()).containsExactly("turned");
        assertThat(SHEET.notes()).isEmpty();
        assertThat(SHEET.profile()
                        .entries()
                        .get(0)
                        .model()
                        .orElseThrow()
                        .summary()
                        .turnedFocus())
                .isTrue();
        assertThat(verdict.followsFocus()).isTrue();
        assertThat(verdict.grade()).isEqualTo(Verdict.Grade.GOOD);
        assertThat(verdict.nextShot()).contains(NextShot.FAR_SCENE.advice());
    }

    @Test
    void aShotAtAnotherApertureIsNotTakenForATurnedFocus() {
        List<Inspection> shots = SortedShots.inspect(
                List.of(sheet("f4.5", OPEN, 0), sheet("f7", new Aperture(7), 0), STOPPED),
                new ArrayList<>(),
                Progress.NONE);

        assertThat(ApertureSorting.bySharpness(shots)).hasSize(3);
        assertThat(TurnedShots.among(shots, OPEN).shots()).isEmpty();
    }

    @Test
    void aShotThatIsPlainlyOutOfFocusIsNotCalledGood() {
        Verdict verdict = Calibrator.calibrate(List.of(STOPPED, sheet("missed", OPEN, -3)), SETTINGS, Progress.NONE)
                .verdict();

        assertThat(verdict.grade()).isEqualTo(Verdict.Grade.FAIR);
        assertThat(verdict.advice()).singleElement().asString().contains("plainly out of focus");
    }

    @Test
    void aFarSceneJoinsTheNearSheetAndKeepsItsDistortion() {
        Landscape scene = Landscape.of(1);
        PsfField far = lensAt(100).psfs(OPEN, 0, 4, Progress.NONE);
        Calibration added = Calibrator.calibrate(
                List.of(shot("a", scene.wideOpen(far), 1), shot("b", scene.stoppedDown(), 1)), SETTINGS, Progress.NONE);
        ProfileEntry near = SHEET.profile().entries().get(0);

        Calibration both = new EarlierCalibration(SHEET.profile().sensor(), near)
                .joinedWith(added)
                .orElseThrow();

        ProfileEntry joined = both.profile().entries().get(0);
        assertThat(joined.isFromScenes()).isTrue();
        assertThat(Studio.errorAt(far, both, 0, 240, 160)).isLessThan(0.06);
        assertThat(joined.model().orElseThrow().secondDistance()).isPresent();
        assertThat(joined.distortion()).isEqualTo(near.distortion());
        assertThat(both.verdict().nextShot()).isNotEqualTo(SHEET.verdict().nextShot());
    }
}
