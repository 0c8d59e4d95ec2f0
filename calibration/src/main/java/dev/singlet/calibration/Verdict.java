package dev.singlet.calibration;

import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.imaging.run.Internal;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.PatchRecord.Fate;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.analysis.BlurFigures;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;

/** How a calibration went, and what to do if it went badly. */
public final class Verdict {
    /** How far the profile can be relied on. */
    public enum Grade {
        GOOD,
        /** It helps, and better shots would help more. */
        FAIR,
        /** Shoot again. */
        POOR
    }

    /** A measure of trouble, the values from which it makes the grade fair and poor, and the cure. */
    private record Check(double trouble, double fairFrom, double poorFrom, String advice) {
        Grade grade() {
            return trouble >= poorFrom ? Grade.POOR : trouble >= fairFrom ? Grade.FAIR : Grade.GOOD;
        }
    }

    /** Each way: enough for whole per cents. */
    private static final int COVERAGE_POINTS = 50;

    private final ProfileEntry entry;
    private final List<String> wideOpenShots;
    private final List<String> stoppedDownShots;
    private final List<Check> checks = new ArrayList<>();

    Verdict(ProfileEntry entry, List<String> wideOpenShots, List<String> stoppedDownShots) {
        this.entry = entry;
        this.wideOpenShots = List.copyOf(wideOpenShots);
        this.stoppedDownShots = List.copyOf(stoppedDownShots);
        checkFit(entry.quality());
        checkPatches();
    }

    private void checkFit(FitQuality quality) {
        double noise =
                Math.sqrt(Math.max(0, Math.pow(quality.heldOutResidual(), 2) - Math.pow(quality.modelError(), 2)));
        checks.add(new Check(
                quality.modelError(),
                0.1,
                0.5,
                "the PSFs explain the shots only roughly; shoot RAW, from a tripod, with the sheet flat, matt and free"
                        + " of reflections"));
        checks.add(
                new Check(
                        noise,
                        0.2,
                        0.5,
                        "the shots are noisy; use the lowest ISO, expose the paper to just below white, or take several shots"));
    }

    private void checkPatches() {
        checks.add(new Check(
                share(Fate.CLIPPED), 0.1, 0.4, "patches are overexposed; shoot a stop darker, or light more evenly"));
        checks.add(new Check(
                share(Fate.COVERED) + share(Fate.OUTLIER),
                0.1,
                0.4,
                "patches do not show the pattern; keep the sheet clear of objects, shadows, glare and creases"));
        double covered = coveredShare();
        checks.add(new Check(
                1 - covered,
                0.25,
                0.75,
                "the target covers only " + Math.round(100 * covered) + "% of the frame, and the rest is guessed;"
                        + " move closer or print larger, so that it fills the frame"));
    }

    /** Counted on a grid of points, since the box round a turned sheet holds much that is not sheet. */
    private double coveredShare() {
        Pixels sheet =
                Pixels.within(entry.patches().stream().map(PatchRecord::region).toList());
        PsfField field = entry.psfs();
        int covered = 0;
        for (int row = 0; row < COVERAGE_POINTS; row++) {
            for (int column = 0; column < COVERAGE_POINTS; column++) {
                int x = (2 * column + 1) * field.width() / (2 * COVERAGE_POINTS);
                covered += sheet.has(x, (2 * row + 1) * field.height() / (2 * COVERAGE_POINTS)) ? 1 : 0;
            }
        }
        return (double) covered / (COVERAGE_POINTS * COVERAGE_POINTS);
    }

    private double share(Fate fate) {
        return (double) count(fate) / (patchesFound() - count(Fate.OUTSIDE));
    }

    private int count(Fate fate) {
        return (int) entry.patches().stream()
                .map(PatchRecord::fate)
                .filter(fate::equals)
                .count();
    }

    public Grade grade() {
        return checks.stream().map(Check::grade).max(Grade::compareTo).orElseThrow();
    }

    /** What to reshoot, one sentence each; empty if the grade is good. */
    public List<String> advice() {
        return checks.stream()
                .filter(check -> check.grade() != Grade.GOOD)
                .map(Check::advice)
                .toList();
    }

    /** Where the blur was not measured, and why. */
    @Internal
    public List<Gap> gaps() {
        return entry.patches().stream()
                .filter(patch -> !patch.isUsed() && patch.fate() != Fate.OUTSIDE)
                .map(patch -> new Gap(
                        patch.region(), patch.fate() == Fate.CLIPPED ? Gap.Cause.OVEREXPOSED : Gap.Cause.COVERED))
                .toList();
    }

    /** The names of the shots that the blur was measured in. */
    public List<String> wideOpenShots() {
        return wideOpenShots;
    }

    /** The names of the shots that served as the sharp ones; there may be none. */
    public List<String> stoppedDownShots() {
        return stoppedDownShots;
    }

    /** The patches that reach into the frame. */
    public int patchesFound() {
        return entry.patches().size();
    }

    public int patchesUsed() {
        return count(Fate.USED);
    }

    public FitQuality quality() {
        return entry.quality();
    }

    /** The diameter of the circle that holds 80% of a point's green light, in the middle of the frame. */
    public double centreBlurPixels() {
        return BlurFigures.atCentre(entry.psfs()).blurPixels();
    }

    /** The same, as the mean over the four corners. */
    public double cornerBlurPixels() {
        return BlurFigures.atCorners(entry.psfs()).blurPixels();
    }
}
