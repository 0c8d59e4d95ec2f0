package dev.singlet.correction.estimate.focus;

import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.forward.Optics;
import dev.singlet.correction.forward.SubjectPlane;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds what holds for a whole photo: its aperture, how far the lens was extended, and where its subject lies. A few windows
 * with much detail vote, each at the defocus that suits it best.
 */
public final class StateSearch {
    /** Apertures are first tried two thirds of a stop apart, down to four stops below the widest. */
    private static final double COARSE_STEP = Math.pow(2, -1 / 3.0);

    private static final double NARROWEST = 0.24;

    /** The steps of the closer search, as ratios. */
    private static final double[] FINE_STEPS = {1.08, 1.03};

    /** The mean cost a window by which a state must beat a measured stop, or the likeliest distance. */
    private static final double PREFERENCE = 25;

    /** The lens's state, which has no defocus, and the subject's. */
    public record Found(LensState state, SubjectPlane subject) {}

    private record Trial(LensState state, List<FocusVotes.Vote> votes) {
        double over(Trial other) {
            return FocusVotes.advantage(votes, other.votes);
        }
    }

    private final LensModel lens;
    private final FocusVotes votes;
    private final Map<LensState, Trial> tried = new HashMap<>();

    private StateSearch(PhotoWindows photo, LensModel lens) {
        this.lens = lens;
        votes = new FocusVotes(photo, lens.measured(), lens.misfit());
    }

    /** For PSFs that were measured with this model error. Empty for a photo that is too small to tell. */
    public static Optional<Found> in(WorkingFrame frame, KnownLens known, LensModel lens, double measuredError) {
        return PhotoWindows.of(frame).map(photo -> {
            var search = new StateSearch(photo, lens);
            LensState first = new LensState(known.opening().orElse(1), 0, known.extensions()[0]);
            boolean settled = known.opening().isPresent()
                    && known.extensions().length == 1
                    && lens.distortions(first).length == 1;
            Trial best = settled ? null : search.best(first, known.opening().isPresent(), known.extensions());
            LensState state = best == null ? first : best.state;
            List<FocusVotes.Vote> weighed =
                    search.votes.on(new Optics.Modelled(lens, state), best == null ? null : best.votes, true);
            return new Found(
                    state, SubjectFit.of(weighed, frame.reduction(), Math.hypot(measuredError, lens.error(state))));
        });
    }

    private Trial best(LensState first, boolean openingKnown, double[] extensions) {
        Trial best = trial(first, null);
        if (openingKnown) {
            return moved(best, extensions);
        }
        int worse = 0;
        for (double next = COARSE_STEP; next >= NARROWEST && worse < 2; next *= COARSE_STEP) {
            Trial narrower = trial(best.state.withOpening(next), best);
            worse = narrower.over(best) > 0 ? 0 : worse + 1;
            best = worse == 0 ? narrower : best;
        }
        best = climbed(best);
        // A longer distance and a narrower stop look alike, and a measured stop is the likelier.
        Trial measured = moved(trial(best.state.withOpening(nearestMeasured(best.state.opening())), best), extensions);
        if (best.over(measured) <= PREFERENCE) {
            return measured;
        }
        return climbed(moved(best, extensions));
    }

    private Trial moved(Trial start, double[] extensions) {
        Trial best = start;
        for (double extension : extensions) {
            Trial other = trial(start.state.withExtension(extension), start);
            best = other.over(best) > 0 ? other : best;
        }
        best = best.over(start) > PREFERENCE ? best : start;
        for (double distortion : lens.distortions(best.state)) {
            Trial other = trial(best.state.withDistortion(distortion), best);
            best = other.over(best) > 0 ? other : best;
        }
        return best;
    }

    private double nearestMeasured(double opening) {
        return Arrays.stream(lens.openings())
                .boxed()
                .min(Comparator.comparingDouble(measured -> Math.abs(Math.log(measured / opening))))
                .orElseThrow();
    }

    private Trial climbed(Trial start) {
        Trial best = start;
        for (double step : FINE_STEPS) {
            for (double ratio : new double[] {1 / step, step}) {
                for (double opening = best.state.opening() * ratio;
                        opening <= 1 && opening >= NARROWEST;
                        opening *= ratio) {
                    Trial next = trial(best.state.withOpening(Math.round(opening * 200) / 200.0), best);
                    if (next.over(best) <= 0.1) {
                        break;
                    }
                    best = next;
                }
            }
        }
        return best;
    }

    private Trial trial(LensState state, @Nullable Trial similar) {
        return tried.computeIfAbsent(
                state,
                key -> new Trial(
                        state,
                        votes.on(new Optics.Modelled(lens, state), similar == null ? null : similar.votes, false)));
    }
}
