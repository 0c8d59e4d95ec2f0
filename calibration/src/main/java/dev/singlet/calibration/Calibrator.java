package dev.singlet.calibration;

import dev.singlet.calibration.geometry.VignettingFit;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.model.LensGeometry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Measures a lens at one aperture, from shots of a noise target or of ordinary scenes. */
public final class Calibrator {
    /** The shares of the time that have passed when the shots are sorted, and when the PSFs are measured. */
    private static final double SORTED = 0.1;

    private static final double MEASURED = 0.88;

    private final CalibrationSettings settings;
    private final List<String> notes = new ArrayList<>();
    private TurnedShots turned = TurnedShots.NONE;
    private Optional<Vignetting> vignetting = Optional.empty();

    Calibrator(CalibrationSettings settings) {
        this.settings = settings;
    }

    /**
     * Calibrates from shots in any order. Of a target, it takes one or more at the aperture of the settings, and if the
     * lens has an iris, one or more stopped down; then also some with the focus turned. Of scenes, it takes each at that
     * aperture and stopped down. The result does not depend on the number of threads.
     *
     * @throws dev.singlet.imaging.run.Refusal if the shots cannot give a profile; the message says what to reshoot
     */
    public static Calibration calibrate(List<Shot> shots, CalibrationSettings settings, Progress progress) {
        return calibrate(shots, settings, Preflight.NONE, progress);
    }

    @Internal
    public static Calibration calibrate(
            List<Shot> shots, CalibrationSettings settings, Preflight preflight, Progress progress) {
        Calibrator calibrator = new Calibrator(settings);
        Measured modelled = Modelling.of(calibrator.measure(shots, preflight, progress.part(0, MEASURED)));
        progress.reached(1);
        return calibrator.result(modelled);
    }

    /** All but the lens model. */
    Measured measure(List<Shot> shots, Preflight preflight, Progress progress) {
        List<Inspection> all = SortedShots.inspect(shots, notes, progress.part(0, SORTED));
        Optional<ScenePairing> scenes = scenesAmong(all);
        SortedShots sorted = scenes.map(ScenePairing::shots).orElseGet(() -> sheetsAmong(all));
        Inspection first = sorted.wideOpen().get(0);
        Sensor sensor = ShotConditions.sensor(first, settings, notes);
        LensSetting setting = ShotConditions.setting(sorted, sensor, settings, notes);
        LensGeometry geometry =
                LensGeometry.of(sensor, settings.aperture().fNumber(), setting, Optional.empty(), scenes.isPresent());
        preflight.check(geometry, heapBytes(sorted, scenes.isPresent()));
        vignetting = settings.flat().map(flat -> vignettingOf(flat, first));
        sorted.circle().ifPresent(circle -> notes.add(circle.note(sensor.bounds())));
        Progress rest = progress.part(SORTED, 1);
        return scenes.isPresent()
                ? SceneMeasurement.of(scenes.get(), all, geometry, notes, rest)
                : SheetMeasurement.of(sorted, turned.psfs(), geometry, notes, rest);
    }

    Calibration result(Measured measured) {
        ProfileEntry entry = vignetting.map(measured.entry()::withVignetting).orElse(measured.entry());
        if (!entry.style().isNeutral()) {
            notes.add(
                    "the shots carry a camera's tone curve, which was measured and is undone in every photo; use this profile for photos with the same picture style");
        }
        return new Calibration(
                LensProfile.of(settings.lens(), measured.sensor(), entry),
                new Verdict(measured, turned.shots()),
                notes);
    }

    /** The pairs, unless the shots show a target. */
    private Optional<ScenePairing> scenesAmong(List<Inspection> all) {
        if (all.stream().anyMatch(shot -> shot.sighting().isPresent())) {
            return Optional.empty();
        }
        ScenePairing pairing = ScenePairing.of(all, settings.aperture());
        if (pairing.scenes() <= 1 && ForeignSheet.isIn(all)) {
            return Optional.empty();
        }
        if (pairing.pairs().isEmpty()) {
            throw SortedShots.unusable(all);
        }
        return Optional.of(pairing);
    }

    private SortedShots sheetsAmong(List<Inspection> all) {
        turned = TurnedShots.among(all, settings.aperture());
        return SortedShots.of(
                SortedShots.only(all, shot -> !turned.shots().contains(shot)), settings.aperture(), notes);
    }

    private static long heapBytes(SortedShots shots, boolean scenes) {
        Inspection first = shots.wideOpen().get(0);
        PhotoSize size = new PhotoSize(
                first.sensor().width(), first.sensor().height(), first.sensor().channels());
        if (scenes) {
            return HeapNeed.ofScenes(size, shots.wideOpen().size());
        }
        int positions = (first.sighting().isPresent() ? Stack.byPosition(shots.wideOpen()) : shots.wideOpen()).size();
        return HeapNeed.ofSheet(size, Math.min(SheetShots.MOST_POSITIONS, positions));
    }

    private Vignetting vignettingOf(Shot flat, Inspection target) {
        Photo photo = flat.read();
        SortedShots.checkSameSensor(flat, photo, target);
        VignettingFit fit = flat.blamed(() -> VignettingFit.of(photo));
        notes.addAll(fit.notes());
        return fit.vignetting();
    }
}
