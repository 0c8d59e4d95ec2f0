package dev.singlet.correction.blind.search;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EdgeTrial;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.blind.estimation.SpectralFit;
import dev.singlet.correction.blind.sparse.EdgeSchedule;
import dev.singlet.correction.blind.sparse.SparseEdges;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.run.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Finds a kernel whose size is not known. The photo is looked at from coarse to fine. At each scale, fresh estimates of
 * a blur that is some thirty pixels wide there compete with the best ones from coarser scales, which are refined, and
 * {@link SpectralFit} says which go on. So long shake is found where that is cheap, and short shake where it shows.
 */
public final class KernelSearch {
    /** The radius of a fresh estimate, at the scale where it competes. */
    private static final int START_RADIUS = 15;

    /** Scales with up to this many pixels are cheap enough for three starts, and to carry two kernels. */
    private static final int FEW_PIXELS = 110_000;

    /** With less support, a kernel is not worth a trial. */
    private static final double FAINT = 0.005;

    /** A kernel is proven if its {@link EdgeTrial#scatter} is below this, plus what its support has beyond certain. */
    private static final double GATHERING = 0.985;

    /** Support that falls short of certain lowers that bar by this multiple of what it lacks. */
    private static final double SHORTFALL = 1.5;

    /** In fewer pixels than this, a kernel can score by chance. */
    static final int TELLING_PIXELS = 30_000;

    /** A certain kernel ends the search once it has this radius at the scale reached. */
    private static final int RESOLVED_RADIUS = 4;

    /** The floors, against a typical weight, with which a kernel is tried without its faint parts. */
    private static final double[] PRUNINGS = {0.15, 0.3};

    /** The islands that a pruned kernel keeps hold this share of its light. */
    private static final double PRUNED_SPECK = 0.08;

    /** A refinement may cost this share of the score, which is itself a little noisy. */
    private static final double TOLERATED_LOSS = 0.1;

    /** A larger kernel is only magnified: a real shake of that length differs across the frame by more than a pixel. */
    private static final int MOST_REFINED_RADIUS = 80;

    /** Up to this radius in pixels, a shake counts as short. */
    private static final int SHORT_REACH = 20;

    private final EvidenceSurvey survey;
    private final int bound;

    /** @param bound the largest radius that the kernel may have, in the photo's pixels */
    public KernelSearch(EvidenceSurvey survey, int bound) {
        this.survey = survey;
        this.bound = bound;
    }

    /** The best kernel, good enough to judge but not yet to remove; nothing if all that were tried are refuted. */
    public Optional<FoundKernel> rough(Progress progress) {
        Optional<FoundKernel> fromEdges = fromEdges(progress);
        return new PathSearch(survey, bound)
                .beating(fromEdges.filter(FoundKernel::proven).orElse(null))
                .or(() -> fromEdges);
    }

    private Optional<FoundKernel> fromEdges(Progress progress) {
        double span = Math.log((double) bound / START_RADIUS) / Math.log(SparseEdges.LEVEL_RATIO);
        int steps = (int) Math.max(0, Math.ceil(span - 0.25));
        List<FoundKernel> ranked = List.of();
        for (int step = steps; step >= 0; step--) {
            double scale = Math.pow(SparseEdges.LEVEL_RATIO, -step);
            if (!ranked.isEmpty() && !isCheap(scale) && isSettled(ranked.get(0), scale)) {
                return Optional.of(ranked.get(0).asProven());
            }
            List<FoundKernel> earlier =
                    ranked.stream().limit(isCheap(scale) ? 2 : 1).toList();
            ranked = contest(earlier, scale, step % 2 == 0 || step == steps);
            progress.reached(1 - (double) step / (steps + 1));
        }
        return ranked.stream()
                .filter(this::isProven)
                .findFirst()
                .map(FoundKernel::asProven)
                .or(softest(ranked));
    }

    /** Of kernels without proof, the narrowest that is only softness: too little correction is soft, too much rings. */
    private static Supplier<Optional<FoundKernel>> softest(List<FoundKernel> findings) {
        return () ->
                findings.stream().filter(FoundKernel::isSoftness).min(Comparator.comparingDouble(FoundKernel::reach));
    }

    private boolean isProven(FoundKernel finding) {
        double scale = Math.min(finding.scale(), START_RADIUS / Math.max(1, finding.reach()));
        int radius = room(finding, scale);
        double surplus = finding.support() - FoundKernel.CERTAIN;
        double bar = GATHERING + Math.min(surplus, SHORTFALL * surplus);
        return finding.support() >= FAINT
                && survey.at(scale, radius, EvidenceSurvey.ROUGH_SIDE)
                        .filter(evidence -> EdgeTrial.of(evidence, finding.at(scale, radius))
                                        .scatter()
                                < bar)
                        .isPresent();
    }

    private boolean isCheap(double scale) {
        return pixels(scale) <= FEW_PIXELS;
    }

    private double pixels(double scale) {
        return scale * scale * survey.whole().usable().samples().length;
    }

    private boolean isSettled(FoundKernel best, double scale) {
        return best.isCertain() && best.reach() * scale >= RESOLVED_RADIUS && isProven(best);
    }

    /** @param due whether to start afresh even where that is costly */
    private List<FoundKernel> contest(List<FoundKernel> earlier, double scale, boolean due) {
        int fresh = (int) Math.min(START_RADIUS, Math.ceil(scale * bound));
        int radius = earlier.stream().mapToInt(finding -> room(finding, scale)).reduce(fresh, Math::max);
        BlurEvidence evidence = survey.at(scale, Math.min(radius, 2 * START_RADIUS), EvidenceSurvey.ROUGH_SIDE)
                .orElse(null);
        if (evidence == null) {
            return earlier;
        }
        SpectralFit fit = new SpectralFit(evidence, radius);
        List<Supplier<FoundKernel>> entries = new ArrayList<>();
        for (EdgeSchedule start : starts(scale, due)) {
            entries.add(
                    () -> pruned(SparseEdges.estimate(evidence, fresh, start), scale, fit, Double.NEGATIVE_INFINITY));
        }
        for (FoundKernel finding : earlier) {
            entries.add(() -> refined(finding, scale, evidence, fit, EdgeSchedule.at(scale)));
        }
        List<FoundKernel> all = Parallel.map(entries.size(), i -> entries.get(i).get());
        return all.stream()
                .sorted(Comparator.comparingDouble(finding -> -finding.score()))
                .toList();
    }

    private List<EdgeSchedule> starts(double scale, boolean due) {
        if (!isCheap(scale)) {
            return due ? List.of(scale == 1 ? EdgeSchedule.FINE : EdgeSchedule.PLAIN) : List.of();
        }
        return scale == 1
                ? List.of(EdgeSchedule.FINE, EdgeSchedule.PLAIN)
                : List.of(EdgeSchedule.PLAIN, EdgeSchedule.BOLD, EdgeSchedule.LOOSE);
    }

    /** The kernel in the photo's own pixels, with its fine detail. */
    public Kernel finished(FoundKernel rough, Progress progress) {
        double last = Math.max(rough.scale(), Math.min(1, (double) MOST_REFINED_RADIUS / room(rough, 1)));
        int steps = (int) Math.ceil(Math.log(last / rough.scale()) / Math.log(SparseEdges.LEVEL_RATIO) - 0.25);
        FoundKernel finding = rough;
        for (int step = Math.max(0, steps - 1); step >= 0; step--) {
            double scale = last * Math.pow(SparseEdges.LEVEL_RATIO, -step);
            int radius = room(finding, scale);
            BlurEvidence evidence = survey.at(
                            scale, radius, step == 0 ? EvidenceSurvey.FINAL_SIDE : EvidenceSurvey.ROUGH_SIDE)
                    .orElse(null);
            if (evidence != null) {
                SpectralFit fit = new SpectralFit(evidence, radius);
                if (steps > 0) {
                    finding = refined(finding, scale, evidence, fit, EdgeSchedule.at(scale));
                }
                if (step == 0) {
                    progress.reached(0.6);
                    finding = polished(finding, scale, evidence, fit);
                }
            }
        }
        progress.reached(1);
        return finding.at(1, room(finding, 1));
    }

    private FoundKernel polished(FoundKernel finding, double scale, BlurEvidence evidence, SpectralFit fit) {
        if (finding.reach() * scale > SHORT_REACH) {
            Kernel start = finding.at(scale, room(finding, scale));
            FoundKernel bold =
                    scored(SparseEdges.refined(start, evidence, EdgeSchedule.LONG), scale, fit, finding.support());
            if (bold.score() > fit.score(start)) {
                return bold;
            }
        }
        return refined(finding, scale, evidence, fit, EdgeSchedule.FAINTEST);
    }

    private int room(FoundKernel finding, double scale) {
        return finding.room(scale, bound);
    }

    /** The finding after more rounds at this scale. Where those lead it astray bolder ones are tried, and then none. */
    private FoundKernel refined(
            FoundKernel finding, double scale, BlurEvidence evidence, SpectralFit fit, EdgeSchedule sketching) {
        FoundKernel before = scored(finding.at(scale, room(finding, scale)), scale, fit, finding.support());
        double least = before.score() - TOLERATED_LOSS * Math.max(FoundKernel.CERTAIN / 2, before.score());
        for (EdgeSchedule tried :
                sketching.equals(EdgeSchedule.FAINTEST) ? List.of(sketching) : List.of(sketching, sketching.bolder())) {
            Kernel kernel = SparseEdges.refined(before.kernel(), evidence, tried);
            FoundKernel after = scale < 1
                    ? pruned(kernel, scale, fit, finding.support())
                    : scored(kernel, scale, fit, finding.support());
            if (after.score() >= least) {
                return after;
            }
        }
        return before;
    }

    /** The kernel, or the kernel without its faint parts: a scene's own repeats show up in it as faint copies. */
    private FoundKernel pruned(Kernel kernel, double scale, SpectralFit fit, double support) {
        FoundKernel best = scored(kernel, scale, fit, support);
        for (double pruning : PRUNINGS) {
            Kernel bare =
                    KernelCleanup.withoutSpecks(kernel, pruning * KernelCleanup.typicalShare(kernel), PRUNED_SPECK);
            FoundKernel other = scored(bare, scale, fit, support);
            best = other.score() > best.score() ? other : best;
        }
        return best;
    }

    private FoundKernel scored(Kernel kernel, double scale, SpectralFit fit, double support) {
        double score = fit.score(kernel);
        return new FoundKernel(
                kernel,
                scale,
                score,
                scale == 1 || pixels(scale) >= TELLING_PIXELS ? Math.max(support, score) : support,
                false);
    }
}
