package dev.singlet.calibration;

import dev.singlet.imaging.run.Internal;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.analysis.BlurFigures;
import dev.singlet.profiles.model.FittedLens;
import dev.singlet.profiles.model.LensGeometry;
import dev.singlet.profiles.model.NextShot;
import java.util.List;
import java.util.Optional;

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

    private final ProfileEntry entry;
    private final Used used;
    private final List<Gap> gaps;
    private final List<Check> checks;
    private final boolean followsFocus;
    private final Optional<String> nextShot;

    /** The names of the shots. */
    private record Used(List<String> wideOpen, List<String> stoppedDown, List<String> turned) {}

    Verdict(Measured measured, List<Inspection> turned) {
        this(
                measured.entry(),
                new Used(
                        SortedShots.names(measured.shots().wideOpen()),
                        SortedShots.names(measured.shots().stoppedDown()),
                        SortedShots.names(turned)),
                measured.gaps(),
                measured.checks(),
                measured.entry().model(),
                measured.geometry());
    }

    private Verdict(
            ProfileEntry entry,
            Used used,
            List<Gap> gaps,
            List<Check> checks,
            Optional<FittedLens> model,
            LensGeometry geometry) {
        this.entry = entry;
        this.used = used;
        this.gaps = List.copyOf(gaps);
        this.checks = List.copyOf(checks);
        followsFocus = model.filter(FittedLens::followsFocus).isPresent();
        nextShot = model.flatMap(lens -> lens.nextShot(geometry)).map(NextShot::advice);
    }

    /** The same verdict on the shots, with a model that has more to go by. */
    Verdict withModel(Optional<FittedLens> model, LensGeometry geometry) {
        return new Verdict(entry, used, gaps, checks, model, geometry);
    }

    /** Whether the profile can predict the blur in front of the focus and behind it, and at other apertures. */
    public boolean followsFocus() {
        return followsFocus;
    }

    /** The one further shot that would improve the profile most, as a sentence; empty if none would help much. */
    public Optional<String> nextShot() {
        return nextShot;
    }

    /** The names of the shots with the focus turned, which only the lens model uses. */
    @Internal
    public List<String> turnedShots() {
        return used.turned();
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
        return gaps;
    }

    /** The names of the shots that the blur was measured in. */
    public List<String> wideOpenShots() {
        return used.wideOpen();
    }

    /** The names of the shots that served as the sharp ones; there may be none. */
    public List<String> stoppedDownShots() {
        return used.stoppedDown();
    }

    /** The patches that reach into the frame; of scenes, the tiles into which it is cut. */
    public int patchesFound() {
        return entry.patches().size();
    }

    public int patchesUsed() {
        return (int) entry.patches().stream().filter(PatchRecord::isUsed).count();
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
