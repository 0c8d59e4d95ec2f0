package dev.singlet.cli.calibrate;

import dev.singlet.calibration.Calibration;
import dev.singlet.calibration.Verdict;
import dev.singlet.cli.console.Flags;
import dev.singlet.profiles.Aperture;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The end of a calibration, for people and, field by field, for {@code --json}. */
public record Summary(
        String profile,
        String lens,
        double aperture,
        String verdict,
        List<String> wideOpenShots,
        List<String> stoppedDownShots,
        List<String> turnedShots,
        int patchesUsed,
        int patchesFound,
        double centreBlurPixels,
        double cornerBlurPixels,
        double heldOutResidual,
        double modelError,
        boolean followsFocus,
        @Nullable String nextShot,
        List<String> advice,
        List<String> notes) {

    public static Summary of(CalibrationJob.Result result) {
        Calibration calibration = result.calibration();
        Verdict verdict = calibration.verdict();
        return new Summary(
                result.file().toString(),
                calibration.profile().lens(),
                calibration.profile().apertures().get(0).fNumber(),
                verdict.grade().name().toLowerCase(Locale.ROOT),
                verdict.wideOpenShots(),
                verdict.stoppedDownShots(),
                verdict.turnedShots(),
                verdict.patchesUsed(),
                verdict.patchesFound(),
                verdict.centreBlurPixels(),
                verdict.cornerBlurPixels(),
                verdict.quality().heldOutResidual(),
                verdict.quality().modelError(),
                verdict.followsFocus(),
                verdict.nextShot().orElse(null),
                verdict.advice(),
                Flags.named(result.notes()));
    }

    public String text() {
        List<String> lines = new ArrayList<>();
        lines.add("Wrote " + profile + ": " + lens + " at " + new Aperture(aperture));
        lines.add(line("Wide open", "%s", listed(wideOpenShots)));
        lines.add(line("Stopped down", "%s", listed(stoppedDownShots)));
        if (!turnedShots.isEmpty()) {
            lines.add(line("Focus turned", "%s", listed(turnedShots)));
        }
        lines.add(line("Patches used", "%d of %d", patchesUsed, patchesFound));
        lines.add(line(
                "Blur", "%.1f pixels across at the centre, %.1f in the corners", centreBlurPixels, cornerBlurPixels));
        lines.add(line(
                "Held-out residual",
                "%.1f%% of the contrast, %.1f%% without the noise",
                100 * heldOutResidual,
                100 * modelError));
        lines.add(line("Follows the focus", "%s", followsFocus ? "yes" : "no"));
        lines.add(line("Verdict", "%s", verdict));
        advice.forEach(sentence -> lines.add("  - " + sentence));
        if (nextShot != null) {
            lines.add(line("To do better", "%s", nextShot));
        }
        return String.join("\n", lines);
    }

    private static String listed(List<String> shots) {
        return shots.isEmpty() ? "none" : String.join(", ", shots);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    private static String line(String label, String format, Object... values) {
        return String.format(Locale.ROOT, "  %-18s ", label) + String.format(Locale.ROOT, format, values);
    }
}
