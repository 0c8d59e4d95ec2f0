package dev.singlet.correction.blind.search;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EdgeTrial;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.blind.estimation.SpectralFit;
import dev.singlet.correction.blind.sparse.EdgeSchedule;
import dev.singlet.correction.blind.sparse.SparseEdges;
import dev.singlet.correction.blind.trajectory.Trajectory;
import dev.singlet.correction.blind.trajectory.TrajectoryFit;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks for a shake as a {@link TrajectoryFit}, from coarse to fine, and holds it against what the edges gave. */
final class PathSearch {
    /** A path is followed to finer scales while it has at most this radius there; a longer one outgrows the fit's grid. */
    private static final int MOST_RADIUS = 12;

    /** Some path fits any photo. Soft and defocused ones give it half this merit at most, and shaken ones 0.016 or more. */
    private static final double LEAST_MERIT = 0.012;

    /** At finer scales noise lowers the merit, so a path that is known follows while it explains this much. */
    private static final double LEAST_EXPLAINED = 0.5;

    /** The edges' kernel stays unless the path's is better by this factor: it can take shapes that no smooth path has. */
    private static final double CLEARLY_BETTER = 1.15;

    /** A path at one scale, with what judges it there. */
    private record Traced(FoundKernel finding, BlurEvidence evidence, TrajectoryFit fit, SpectralFit spectrum) {
        /** Each score alone is fooled by the kernels that were fitted to it. */
        double merit(Kernel kernel) {
            return Math.max(0, fit.explained(kernel)) * Math.max(0, spectrum.score(kernel));
        }
    }

    private final EvidenceSurvey survey;
    private final int bound;

    PathSearch(EvidenceSurvey survey, int bound) {
        this.survey = survey;
        this.bound = bound;
    }

    /**
     * The shake, proven, if the photo shows one that is clearly better than its rival.
     *
     * @param rival the shake that the edges have proven, if any
     */
    Optional<FoundKernel> beating(@Nullable FoundKernel rival) {
        Traced traced = traced(rival == null ? 1 : MOST_RADIUS / Math.max(1, rival.reach()));
        if (traced == null) {
            return Optional.empty();
        }
        FoundKernel path = traced.finding();
        double scale = path.scale();
        List<FoundKernel> entries = rival == null ? List.of(path) : List.of(path, rival);
        List<Kernel> refined = Parallel.map(
                entries.size(),
                i -> SparseEdges.refined(
                        entries.get(i).at(scale, entries.get(i).room(scale, bound)),
                        traced.evidence(),
                        EdgeSchedule.TRACED));
        Kernel kernel = refined.get(0);
        boolean better = traced.merit(kernel) > (rival == null ? 0 : CLEARLY_BETTER * traced.merit(refined.get(1)));
        return better && EdgeTrial.of(traced.evidence(), kernel).scatter() < 1
                ? Optional.of(new FoundKernel(kernel, scale, traced.spectrum().score(kernel), path.support(), true))
                : Optional.empty();
    }

    /** @param giveUp the scale after which no path is looked for, unless one has been found */
    private @Nullable Traced traced(double giveUp) {
        double span = Math.log((double) bound / MOST_RADIUS) / Math.log(SparseEdges.LEVEL_RATIO);
        Traced best = null;
        Trajectory path = null;
        for (int step = (int) Math.max(0, Math.ceil(span)); step >= 0; step--) {
            double scale = Math.pow(SparseEdges.LEVEL_RATIO, -step);
            if (best == null
                    ? scale > SparseEdges.LEVEL_RATIO * giveUp
                    : scale * best.finding().reach() > MOST_RADIUS) {
                break;
            }
            BlurEvidence evidence =
                    survey.at(scale, MOST_RADIUS, EvidenceSurvey.ROUGH_SIDE).orElse(null);
            TrajectoryFit fit =
                    evidence == null ? null : TrajectoryFit.to(evidence).orElse(null);
            if (evidence == null || fit == null) {
                continue;
            }
            path = fit.best(path);
            Kernel kernel = fit.oriented(path);
            path.zoom(SparseEdges.LEVEL_RATIO);
            SpectralFit spectrum = new SpectralFit(evidence, MOST_RADIUS);
            double score = spectrum.score(kernel);
            double support =
                    best == null ? score : Math.max(score, best.finding().support());
            Traced traced = new Traced(new FoundKernel(kernel, scale, score, support, false), evidence, fit, spectrum);
            boolean telling = evidence.usable().samples().length >= KernelSearch.TELLING_PIXELS;
            if (best == null
                    ? telling && traced.merit(kernel) >= LEAST_MERIT
                    : fit.explained(kernel) >= LEAST_EXPLAINED) {
                best = traced;
            }
        }
        return best;
    }
}
