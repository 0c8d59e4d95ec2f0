package dev.singlet.calibration;

import dev.singlet.calibration.estimation.Brightness;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.model.FittedLens;
import dev.singlet.profiles.model.LensFit;
import dev.singlet.profiles.model.LensGeometry;
import dev.singlet.profiles.model.MissedFocus;
import dev.singlet.profiles.model.PsfSample;
import dev.singlet.profiles.psf.PictureStyle;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Fits the lens model to what was measured, stores it in the entry, and tells what it shows. */
final class Modelling {
    private Modelling() {}

    static Measured of(Measured measured) {
        LensGeometry geometry = measured.geometry();
        ProfileEntry bare = measured.entry();
        ProfileEntry entry = bare.isFromScenes()
                ? StoppedDownBlur.added(
                        bare,
                        geometry,
                        measured.evidence().get(0).samples(),
                        measured.shots().stoppedFNumber(bare.aperture()))
                : LensFit.of(geometry, measured.evidence()).map(bare::withModel).orElse(bare);
        return measured.with(entry).checkedBy(checks(entry.model(), geometry));
    }

    /**
     * The samples with the share of the iris that the rims leave open. A camera that applies a style may have brightened
     * the corners as well, so its shots do not tell.
     */
    static List<PsfSample> lit(List<PsfSample> samples, Optional<Brightness> openOverStopped, PictureStyle style) {
        return openOverStopped
                .filter(light -> style.isNeutral())
                .map(light -> samples.stream()
                        .map(sample -> sample.withLight(light.at(sample.x(), sample.y())))
                        .toList())
                .orElse(samples);
    }

    private static List<Check> checks(Optional<FittedLens> model, LensGeometry geometry) {
        if (model.filter(FittedLens::followsFocus).isEmpty()) {
            return List.of(
                    Check.fair(
                            "no lens's rays explain this blur closely, so the profile cannot follow the focus, and suits"
                                    + " only subjects as far away as this one; shoot RAW, from a tripod, and square to the subject"));
        }
        return model
                .map(lens -> lens.missedFocus(geometry))
                .filter(MissedFocus::isPlain)
                .map(missed -> Check.fair(String.format(
                        Locale.ROOT,
                        "the shots are plainly out of focus%s: the blur in the middle is %.1f pixels across, and would be %.1f in"
                                + " focus; focus in magnified live view and shoot again, unless the photos are focused the same way",
                        missed.millimetres().stream()
                                .mapToObj(mm -> String.format(Locale.ROOT, ", by %.2f mm at the sensor", Math.abs(mm)))
                                .findFirst()
                                .orElse(""),
                        missed.blurPixels(),
                        missed.bestBlurPixels())))
                .stream()
                .toList();
    }
}
