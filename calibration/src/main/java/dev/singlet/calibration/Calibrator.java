package dev.singlet.calibration;

import dev.singlet.calibration.geometry.DistortionFit;
import dev.singlet.calibration.geometry.VignettingFit;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.psf.PictureStyle;
import dev.singlet.targets.finder.LocatedTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Measures a lens at one aperture from shots of a noise target. */
public final class Calibrator {
    /** The shares of the time that have passed when the shots are sorted, and when the sharp picture is ready. */
    private static final double SORTED = 0.12;

    private static final double PREPARED = 0.3;

    private Calibrator() {}

    /**
     * Calibrates from shots in any order: one or more at the aperture of the settings, and if the lens has an iris, one
     * or more stopped down. The result does not depend on the number of threads.
     *
     * @throws dev.singlet.imaging.run.Refusal if the shots cannot give a profile; the message says what to reshoot
     */
    public static Calibration calibrate(List<Shot> shots, CalibrationSettings settings, Progress progress) {
        List<String> notes = new ArrayList<>();
        SortedShots sorted = SortedShots.of(shots, settings.aperture(), notes, progress.part(0, SORTED));
        Inspection first = sorted.wideOpen().get(0);
        Sensor sensor = ShotConditions.sensor(first, settings, notes);
        LensSetting setting = ShotConditions.setting(sorted, sensor, settings, notes);
        Optional<Vignetting> vignetting = settings.flat().map(flat -> vignettingOf(flat, first, notes));
        PictureStyle style = first.sighting().isPresent() ? OwnSheet.styleOf(sorted) : PictureStyle.NEUTRAL;
        if (!style.isNeutral()) {
            notes.add(
                    "the shots carry a camera's tone curve, which was measured and is undone in every photo; use this profile for photos with the same picture style");
        }
        Scene scene = first.sighting().isPresent()
                ? OwnSheet.sceneOf(sorted, style, notes, progress.part(SORTED, PREPARED))
                : ForeignSheet.sceneOf(sorted, notes);
        ProfileEntry entry = Measurement.of(scene, settings.aperture(), notes, progress.part(PREPARED, 1))
                .withStyle(style)
                .withSetting(setting);
        entry = vignetting.map(entry::withVignetting).orElse(entry);

        SortedShots used = scene.shots();
        Optional<LocatedTarget> sharpest = (used.stoppedDown().isEmpty() ? used.wideOpen() : used.stoppedDown())
                .get(0)
                .sighting();
        if (sharpest.isPresent()) {
            DistortionFit distortion = DistortionFit.of(sharpest.get());
            notes.addAll(distortion.notes());
            entry = entry.withDistortion(distortion.distortion());
        }
        return new Calibration(
                LensProfile.of(settings.lens(), sensor, entry),
                new Verdict(entry, SortedShots.names(used.wideOpen()), SortedShots.names(used.stoppedDown())),
                notes);
    }

    private static Vignetting vignettingOf(Shot flat, Inspection target, List<String> notes) {
        Photo photo = flat.read();
        SortedShots.checkSameSensor(flat, photo, target);
        VignettingFit fit = flat.blamed(() -> VignettingFit.of(photo));
        notes.addAll(fit.notes());
        return fit.vignetting();
    }
}
