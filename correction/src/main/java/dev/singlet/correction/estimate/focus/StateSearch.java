package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what holds for a whole photo: its aperture, and how far the lens was extended. A few windows with much detail
 * vote, each at the defocus that suits it best.
 */
final class StateSearch {
    private static final int ACROSS = 5;
    private static final int DOWN = 4;

    /** Apertures are first tried two thirds of a stop apart, down to four stops below the widest. */
    private static final double COARSE_STEP = Math.pow(2, -1 / 3.0);

    private static final double NARROWEST = 0.24;

    /** The steps of the closer search, as ratios. */
    private static final double[] FINE_STEPS = {1.08, 1.03};

    /** From a calibration at 4 focal lengths used at infinity, to the reverse. */
    private static final double MOST_EXTENSION = 1.35;

    /** No window's vote is worth much more than this cost, since one may lie on an edge in depth or on something moving. */
    private static final double LOUDEST_VOTE = 30;

    /** The mean cost a window by which a state must beat a measured stop, or the calibrated distance. */
    private static final double STOP_PREFERENCE = 25;

    private static final double DISTANCE_PREFERENCE = 25;

    private record Voter(int column, int row, ReducedPhoto.Window window) {}

    /** Each voter's least cost in a state, and the defocus at which it has it. */
    private record Trial(LensState state, double[] costs, double[] defocus) {}

    private final ReducedPhoto photo;
    private final LensModel lens;
    private final List<Voter> voters = new ArrayList<>();

    /** With {@code quick}, only every other part of the frame has a vote. */
    StateSearch(ReducedPhoto photo, LensModel lens, boolean quick) {
        this.photo = photo;
        this.lens = lens;
        PsfField grid = lens.measured();
        try (Fourier fourier = new Fourier(photo.band.side, photo.band.side)) {
            for (int part = 0; part < ACROSS * DOWN; part += quick ? 2 : 1) {
                int wanted = part;
                IntStream.range(0, grid.columns() * grid.rows())
                        .filter(n -> partOf(n % grid.columns(), grid.columns(), ACROSS) == wanted % ACROSS
                                && partOf(n / grid.columns(), grid.rows(), DOWN) == wanted / ACROSS)
                        .mapToObj(n -> Map.entry(
                                n, photo.detail(grid.nodeX(n % grid.columns()), grid.nodeY(n / grid.columns()))))
                        .max(Map.Entry.comparingByValue())
                        .map(Map.Entry::getKey)
                        .ifPresent(n -> voters.add(new Voter(
                                n % grid.columns(),
                                n / grid.columns(),
                                photo.window(
                                        grid.nodeX(n % grid.columns()), grid.nodeY(n / grid.columns()), fourier))));
            }
        }
    }

    /** Nodes on the frame's edge have no window round them, and belong to no part unless there are no others. */
    private static int partOf(int node, int nodes, int parts) {
        return nodes < 4
                ? node * parts / nodes
                : node == 0 || node == nodes - 1 ? -1 : (node - 1) * parts / (nodes - 2);
    }

    /** The likeliest state, with no defocus. The opening is searched for where it is not given. */
    LensState best(OptionalDouble opening) {
        Trial best = trial(LensState.CALIBRATED.withOpening(opening.orElse(1)), null);
        int worse = 0;
        for (double next = COARSE_STEP; opening.isEmpty() && next >= NARROWEST && worse < 2; next *= COARSE_STEP) {
            Trial narrower = trial(LensState.CALIBRATED.withOpening(next), null);
            worse = advantage(narrower, best) > 0 ? 0 : worse + 1;
            best = worse == 0 ? narrower : best;
        }
        if (opening.isEmpty()) {
            best = nearMeasuredStop(climb(best, true, false));
        }
        Trial moved = climb(best, false, true);
        if (opening.isEmpty() && !isMeasured(best) && advantage(moved, best) > DISTANCE_PREFERENCE) {
            moved = climb(moved, true, true);
        }
        Trial chosen = advantage(moved, best) > DISTANCE_PREFERENCE ? moved : best;
        if (opening.isEmpty() && !isMeasured(chosen)) {
            // A longer distance and a narrower stop look alike, and a measured stop is the likelier.
            Trial measured = climb(
                    trial(chosen.state.withOpening(nearestMeasured(chosen.state.opening())), chosen), false, true);
            chosen = advantage(chosen, measured) > STOP_PREFERENCE ? chosen : measured;
        }
        return chosen.state;
    }

    private boolean isMeasured(Trial trial) {
        return nearestMeasured(trial.state.opening()) == trial.state.opening();
    }

    private double nearestMeasured(double opening) {
        return Arrays.stream(lens.openings())
                .boxed()
                .min(Comparator.comparingDouble(measured -> Math.abs(Math.log(measured / opening))))
                .orElseThrow();
    }

    private Trial nearMeasuredStop(Trial found) {
        Trial measured = isMeasured(found)
                ? found
                : trial(found.state.withOpening(nearestMeasured(found.state.opening())), found);
        return advantage(found, measured) > STOP_PREFERENCE ? found : measured;
    }

    private Trial climb(Trial start, boolean inOpening, boolean inExtension) {
        Trial best = start;
        Set<LensState> tried = new HashSet<>(Set.of(start.state));
        for (double step : FINE_STEPS) {
            for (boolean moved = true; moved; ) {
                moved = false;
                LensState from = best.state;
                for (double ratio : new double[] {1 / step, step}) {
                    List<LensState> next = new ArrayList<>();
                    if (inOpening) {
                        next.add(from.withOpening(rounded(from.opening() * ratio)));
                    }
                    if (inExtension) {
                        next.add(from.withExtension(rounded(from.extension() * ratio)));
                    }
                    for (LensState state : next) {
                        if (isPossible(state) && tried.add(state)) {
                            Trial trial = trial(state, best);
                            if (advantage(trial, best) > 0.1) {
                                best = trial;
                                moved = true;
                            }
                        }
                    }
                }
            }
        }
        return best;
    }

    private static double rounded(double value) {
        return Math.round(value * 200) / 200.0;
    }

    private static boolean isPossible(LensState state) {
        return state.opening() <= 1
                && state.opening() >= NARROWEST
                && state.extension() <= MOST_EXTENSION
                && state.extension() >= 1 / MOST_EXTENSION;
    }

    /** The mean cost a window by which the first trial is the better one. */
    private double advantage(Trial trial, Trial other) {
        double sum = 0;
        for (int i = 0; i < voters.size(); i++) {
            double gain = other.costs[i] - trial.costs[i];
            sum += Math.signum(gain) * LOUDEST_VOTE * Math.log1p(Math.abs(gain) / LOUDEST_VOTE);
        }
        return sum / voters.size();
    }

    /** Each voter starts from the defocus that it had in a similar trial, or else looks everywhere. */
    private Trial trial(LensState state, @Nullable Trial similar) {
        DefocusSteps steps = DefocusSteps.of(photo, state.opening());
        double[] costs = new double[voters.size()];
        double[] defocus = new double[voters.size()];
        Parallel.forEach(voters.size(), i -> {
            try (Fourier fourier = new Fourier(photo.band.side, photo.band.side)) {
                Voter voter = voters.get(i);
                var candidates = new Candidates(photo, lens, state, voter.column, voter.row, fourier);
                var curve = new CostCurve(steps, voter.window, candidates, new WindowLikelihood(photo));
                if (similar == null) {
                    curve.sample(steps.zero(), 3);
                } else {
                    curve.sample((int) Math.round(steps.position(similar.defocus[i])), steps.count());
                }
                defocus[i] = steps.defocus(curve.descend());
                costs[i] = curve.bottom();
            }
        });
        return new Trial(state, costs, defocus);
    }
}
