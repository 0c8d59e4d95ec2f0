package dev.singlet.profiles.model;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a calibration found out about a lens's rays, in the pixels and channels of its frame. It is immutable. */
public final class FittedLens {
    /** Calibrated lenses leave a few per cent. Above this the rays are too unsure to be trusted far from the focus. */
    private static final double FOLLOWS_UP_TO = 0.2;

    /** Above this, a shot out of focus is worth the user's time. */
    private static final double GOOD_FIT = 0.12;

    /** Nothing is traced farther out than this past the outermost PSF that was fitted. */
    static final double EXTRAPOLATION = 0.06;

    private static final int RAYS = 20_000;

    /** A second distance is followed past either calibration by no more than this share of the way between them. */
    private static final double MOST_OVERSHOOT = 0.5;

    /**
     * How well the fit went.
     *
     * @param misfit what the rays leave unexplained, in the unit of {@link BlurDifference}
     * @param reach the largest height in the field at which the terms hold, in half diagonals
     * @param certainty how clearly near was told from far; 1 leaves little doubt
     * @param turnedFocus whether a shot at another focus was among the evidence
     */
    public record Summary(double misfit, double reach, double certainty, boolean turnedFocus) {
        Summary withCertainty(double value) {
            return new Summary(misfit, reach, value, turnedFocus);
        }
    }

    /** The terms that a second calibration found, at this {@link LensState#extension}. */
    public record SecondDistance(double extension, Map<String, Double> terms) {}

    private final Aberrations aberrations;
    private final Summary summary;
    private final Optional<SecondDistance> second;

    FittedLens(Aberrations aberrations, Summary summary, Optional<SecondDistance> second) {
        this.aberrations = aberrations;
        this.summary = summary;
        this.second = second;
    }

    /** From what {@link #terms} and the other accessors gave. */
    public static FittedLens of(
            int channels, Map<String, Double> terms, Summary summary, Optional<SecondDistance> second) {
        return new FittedLens(Aberrations.of(channels, name -> terms.getOrDefault(name, 0.0)), summary, second);
    }

    /** The names that terms may have. */
    public static List<String> termNames(int channels) {
        return Term.all(channels).stream().map(Term::name).toList();
    }

    /** Those that are not 0, by name. */
    public Map<String, Double> terms() {
        return aberrations.byName();
    }

    public int channels() {
        return aberrations.channels();
    }

    public Summary summary() {
        return summary;
    }

    public Optional<SecondDistance> secondDistance() {
        return second;
    }

    public double misfit() {
        return summary.misfit;
    }

    /** Whether the blur in front of the focus and behind it can be predicted well. */
    public boolean followsFocus() {
        return summary.misfit <= FOLLOWS_UP_TO;
    }

    boolean isGood() {
        return summary.misfit <= GOOD_FIT;
    }

    public boolean knowsNearFromFar() {
        return summary.certainty >= 1;
    }

    /** Empty if nothing would help much. */
    public Optional<NextShot> nextShot(LensGeometry geometry) {
        if (!isGood() && !summary.turnedFocus && !geometry.fromScenes()) {
            return Optional.of(NextShot.TURNED_FOCUS);
        }
        if (geometry.magnification().isEmpty()) {
            return Optional.of(NextShot.STATE_THE_DISTANCE);
        }
        if (second.isEmpty() && Distances.isNear(geometry)) {
            return Optional.of(NextShot.FAR_SCENE);
        }
        return knowsNearFromFar() ? Optional.empty() : Optional.of(NextShot.OTHER_DISTANCE);
    }

    public MissedFocus missedFocus(LensGeometry geometry) {
        return MissedFocus.of(calibrated(geometry), geometry);
    }

    /** The traced PSFs alone, as calibrated but for the aperture, which is held to the widest. */
    public PsfField field(LensGeometry geometry, int columns, int rows, double fNumber) {
        LensAtDistance lens = calibrated(geometry);
        double opening = Math.min(1, geometry.fNumber() / fNumber);
        return PsfFields.sampled(
                geometry.sensor().bounds(),
                columns,
                rows,
                channels(),
                (x, y, channel) -> KernelAlgebra.trimmed(
                        lens.spot(geometry.point(x, y), channel, opening, 0, 1, RAYS)
                                .psf(0, Limits.KERNEL_SIDE / 2),
                        0.001));
    }

    /** A later fit of the same lens, which keeps what an earlier one knew of near and far. */
    FittedLens turnedLike(FittedLens earlier) {
        return new FittedLens(
                aberrations.facing(earlier.aberrations),
                new Summary(
                        summary.misfit,
                        summary.reach,
                        earlier.summary.certainty,
                        summary.turnedFocus || earlier.summary.turnedFocus),
                earlier.second);
    }

    Aberrations aberrations() {
        return aberrations;
    }

    LensAtDistance calibrated(LensGeometry geometry) {
        return new LensAtDistance(aberrations, Paraxial.of(geometry, aberrations), summary.reach);
    }

    /** In focus at another distance as it was at its own, from the calibrated lens or from a doubted version of that. */
    LensAtDistance at(LensAtDistance calibrated, LensGeometry geometry, double extension) {
        if (extension == 1) {
            return calibrated;
        }
        LensAtDistance own = geometry.magnification().isPresent() && !geometry.fromScenes()
                ? calibrated.withoutSheetTilt(extension)
                : calibrated;
        LensAtDistance moved = own.extended(extension);
        if (second.isPresent()) {
            // What aiming the rays again gets wrong grows evenly with the extension.
            LensAtDistance there = calibrated.extended(second.get().extension);
            LensAtDistance seen = there.with(
                    Aberrations.of(channels(), name -> second.get().terms.getOrDefault(name, 0.0)));
            Aberrations drift = seen.aberrations()
                    .plus(-1, there.focusedLike(seen).aberrations())
                    .times(term -> term.turns() == 0 && term.slot() != Slots.SOFTNESS ? 1 : 0);
            double share = (extension - 1) / (second.get().extension - 1);
            moved = moved.with(moved.aberrations()
                    .plus(Math.max(-MOST_OVERSHOOT, Math.min(1 + MOST_OVERSHOOT, share)), drift));
        }
        return moved.focusedLike(calibrated);
    }
}
