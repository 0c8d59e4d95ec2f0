package dev.singlet.calibration;

import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.calibration.geometry.DistortionFit;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.model.LensGeometry;
import dev.singlet.profiles.model.PsfSample;
import dev.singlet.profiles.model.PsfShot;
import dev.singlet.profiles.psf.PictureStyle;
import dev.singlet.targets.finder.LocatedTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Measures all that shots of a target show: the PSFs, the camera's style, the distortion, and the lens model's evidence. */
final class SheetMeasurement {
    /** The share of the time that has passed when the sharp picture is ready. */
    private static final double PREPARED = 0.3;

    /** In pixels, as an RMS radius. A smaller stopped-down blur is the print's and the sensor's, and says nothing of rays. */
    private static final double LEAST_TELLING_SPREAD = 1;

    private SheetMeasurement() {}

    static Measured of(
            SortedShots sorted, List<PsfShot> turned, LensGeometry geometry, List<String> notes, Progress progress) {
        Inspection first = sorted.wideOpen().get(0);
        boolean ours = first.sighting().isPresent();
        PictureStyle style = ours ? OwnSheet.styleOf(first) : PictureStyle.NEUTRAL;
        SheetShots sheet = ours
                ? OwnSheet.prepare(sorted, style, notes, progress.part(0, PREPARED))
                : ForeignSheet.prepare(sorted, notes);
        Measurement measurement = Measurement.of(sheet, notes, progress.part(PREPARED, 1));
        Aperture aperture = new Aperture(geometry.fNumber());
        ProfileEntry entry = measurement.entry(aperture).withStyle(style).withSetting(geometry.setting());
        SortedShots used = sheet.shots();
        Optional<LocatedTarget> sharpest = (used.stoppedDown().isEmpty() ? used.wideOpen() : used.stoppedDown())
                .get(0)
                .sighting();
        if (sharpest.isPresent()) {
            DistortionFit distortion = DistortionFit.of(sharpest.get());
            notes.addAll(distortion.notes());
            entry = entry.withDistortion(distortion.distortion());
        }
        SheetChecks checks = new SheetChecks(entry, sorted.lit());
        List<Gap> gaps = checks.gaps();
        Pixels measured = Pixels.outside(gaps.stream().map(Gap::region).toList());
        List<PsfSample> samples = PsfSample.of(entry.psfs(), entry.measured()).stream()
                .filter(sample -> measured.has((int) sample.x(), (int) sample.y()))
                .toList();
        List<PsfShot> evidence = new ArrayList<>();
        evidence.add(new PsfShot(
                PsfShot.Kind.SHEET,
                OptionalDouble.empty(),
                Modelling.lit(samples, measurement.openOverStopped(), style)));
        sheet.stoppedDown()
                .map(StoppedDownFit::psfs)
                .filter(SheetMeasurement::areTelling)
                .ifPresent(psfs ->
                        evidence.add(new PsfShot(PsfShot.Kind.STOPPED_DOWN, used.stoppedFNumber(aperture), psfs)));
        evidence.addAll(turned);
        return new Measured(geometry.sensor(), entry, used, gaps, checks.checks(), evidence);
    }

    private static boolean areTelling(List<PsfSample> psfs) {
        return psfs.stream()
                        .mapToDouble(psf -> KernelMeasures.spread(psf.channels().get(0)))
                        .average()
                        .orElse(0)
                > LEAST_TELLING_SPREAD;
    }
}
