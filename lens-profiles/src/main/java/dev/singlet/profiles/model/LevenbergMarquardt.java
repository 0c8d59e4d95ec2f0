package dev.singlet.profiles.model;

import dev.singlet.imaging.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Descends to the unknowns that best explain some of the {@link Evidence}. Each PSF counts by the logarithm of its
 * distance, so that a noisy one counts for less; each unknown is drawn to what lenses usually have, by a prior with
 * heavy tails.
 */
final class LevenbergMarquardt {
    /** Calibration leaves at least this squared distance, however many rays are traced. */
    private static final double LEAST_DISTANCE = 0.002;

    /** A PSF is worth this many independent numbers, and all together no more than the second: their errors are alike. */
    private static final double FREEDOM_A_PSF = 16;

    private static final double MOST_FREEDOM = 900;

    /** The degrees of freedom of the prior, which is Student's t. */
    private static final double PRIOR_FREEDOM = 4;

    /** A step that gains less than this share of the squared distance ends a descent. */
    private static final double SETTLED = 0.006;

    /** How a descent looks at the evidence: with so many rays for each PSF, and so many cells on either side. */
    record Detail(int rays, int cells) {}

    /**
     * @param cost the negative logarithm of the posterior
     * @param distance the geometric mean of the PSFs' distances
     */
    record Solution(double[] unknowns, double cost, double distance) {}

    /** One channel of a place; its amounts are Σ factor · unknown, over links from an unknown to a slot. */
    private record Probe(SpotHistogram histogram, double opening, double weight, Links all, Links free) {}

    private record Links(int[] slots, int[] unknowns, double[] factors) {}

    private record Link(int slot, int unknown, double factor) {}

    private final List<Probe> probes = new ArrayList<>();
    private final RayTable rays;
    private final int[] free;
    private final double[] means;
    private final double[] spreads;
    private final int[] clearances;
    private final double freedom;

    /**
     * @param places by their numbers in the evidence
     * @param stage the terms up to this stage are free, and the later ones 0 unless they are set by the geometry
     */
    LevenbergMarquardt(Evidence evidence, int[] places, Term.Stage stage, Detail detail) {
        this(evidence, places, stage, detail, term -> true);
    }

    /** With only those terms free that pass a test. */
    LevenbergMarquardt(Evidence evidence, int[] places, Term.Stage stage, Detail detail, Predicate<Term> mayChange) {
        List<Term> terms = evidence.usual().terms();
        means = evidence.unknowns(evidence.usual());
        spreads = evidence.spreads();
        for (int i = 0; i < terms.size(); i++) {
            spreads[i] *= terms.get(i).spreadUpTo(stage) / terms.get(i).spread();
        }
        clearances = Stream.of("outer_clearance", "inner_clearance")
                .mapToInt(evidence.usual()::indexOf)
                .toArray();
        boolean allChannels = stage.compareTo(Term.Stage.WHOLE) >= 0;
        List<int[]> pairs = new ArrayList<>();
        for (int place : places) {
            boolean coloured = allChannels
                    && evidence.places().get(place).sample().channels().size() > 1;
            IntStream.range(0, evidence.channels())
                    .filter(channel -> coloured || channel == evidence.channels() / 2)
                    .forEach(channel -> pairs.add(new int[] {place, channel}));
        }
        IntPredicate isFree = unknown -> unknown >= terms.size()
                || (terms.get(unknown).stage().compareTo(stage) <= 0 && mayChange.test(terms.get(unknown)));
        List<List<Link>> links = pairs.stream()
                .map(pair -> links(evidence.places().get(pair[0]), pair[1], terms, stage))
                .toList();
        BitSet used = new BitSet();
        BitSet freed = new BitSet();
        BitSet unknowns = new BitSet();
        used.set(Slots.PIXEL);
        links.stream().flatMap(List::stream).forEach(link -> {
            used.set(link.slot);
            if (isFree.test(link.unknown)) {
                freed.set(link.slot);
                unknowns.set(link.unknown);
            }
        });
        free = unknowns.stream().toArray();
        rays = new RayTable(detail.rays, used, freed);
        double each = Math.min(FREEDOM_A_PSF, MOST_FREEDOM / pairs.size());
        probes.addAll(Parallel.map(pairs.size(), i -> {
            Evidence.Place place = evidence.places().get(pairs.get(i)[0]);
            List<Link> moving = links.get(i).stream()
                    .filter(link -> isFree.test(link.unknown))
                    .map(link ->
                            new Link(rays.numberOf(link.slot), Arrays.binarySearch(free, link.unknown), link.factor))
                    .toList();
            return new Probe(
                    evidence.histogram(pairs.get(i)[0], pairs.get(i)[1], detail.cells),
                    place.opening(),
                    each * place.weight(),
                    packed(links.get(i)),
                    packed(moving));
        }));
        freedom = probes.stream().mapToDouble(Probe::weight).sum();
    }

    private List<Link> links(Evidence.Place place, int channel, List<Term> terms, Term.Stage stage) {
        List<Link> links = new ArrayList<>();
        for (int unknown = 0; unknown < terms.size(); unknown++) {
            Term term = terms.get(unknown);
            boolean idle = term.slot() == Slots.STOP_SHIFT && place.opening() == 1;
            if (!idle && (term.stage().compareTo(stage) <= 0 || means[unknown] != 0)) {
                double[] amounts = new double[Slots.COUNT];
                term.addTo(amounts, 1, place.point(), channel);
                addLinks(links, unknown, amounts);
            }
        }
        place.own().forEach(own -> addLinks(links, own.unknown(), own.amounts()));
        return links;
    }

    private static void addLinks(List<Link> links, int unknown, double[] amounts) {
        for (int slot = 0; slot < amounts.length; slot++) {
            if (amounts[slot] != 0) {
                links.add(new Link(slot, unknown, amounts[slot]));
            }
        }
    }

    private static Links packed(List<Link> links) {
        return new Links(
                links.stream().mapToInt(Link::slot).toArray(),
                links.stream().mapToInt(Link::unknown).toArray(),
                links.stream().mapToDouble(Link::factor).toArray());
    }

    /** How well these unknowns do as they stand. */
    Solution at(double[] unknowns) {
        return solution(unknowns, compared(unknowns, false));
    }

    Solution from(double[] start, int mostSteps) {
        List<SpotHistogram.Comparison> parts = compared(start, true);
        Solution here = solution(start, parts);
        double damping = 3;
        for (int step = 0; step < mostSteps; step++) {
            NormalEquations equations = equations(here.unknowns, step == 0 ? parts : compared(here.unknowns, true));
            Solution next = here;
            for (int attempt = 0; attempt < 4 && !(next.cost < here.cost); attempt++) {
                double[] change = equations.solve(damping(damping));
                next = at(moved(here.unknowns, change, 1));
                // The rays' own noise steepens the equations, so a step tends to fall short.
                for (int stride = 2; stride <= 4 && next.cost < here.cost; stride *= 2) {
                    Solution farther = at(moved(here.unknowns, change, stride));
                    if (!(farther.cost < next.cost)) {
                        break;
                    }
                    next = farther;
                }
                damping = next.cost < here.cost ? damping / 5 : 10 * damping + 10;
            }
            boolean settled = !(here.cost - next.cost > SETTLED * freedom / 2);
            here = next.cost < here.cost ? next : here;
            if (settled) {
                break;
            }
        }
        return here;
    }

    private double[] damping(double strength) {
        double[] damping = new double[free.length];
        Arrays.setAll(damping, k -> strength / (spreads[free[k]] * spreads[free[k]]));
        return damping;
    }

    private double[] moved(double[] unknowns, double[] change, int stride) {
        double[] moved = unknowns.clone();
        for (int k = 0; k < free.length; k++) {
            moved[free[k]] += stride * change[k];
        }
        // On the axis the iris is the pupil, whose radius is the unit.
        for (int clearance : clearances) {
            moved[clearance] = Math.max(0, moved[clearance]);
        }
        return moved;
    }

    private List<SpotHistogram.Comparison> compared(double[] unknowns, boolean withSlopes) {
        return Parallel.map(probes.size(), i -> {
            Probe probe = probes.get(i);
            double[] amounts = new double[Slots.COUNT];
            amounts[Slots.PIXEL] = probe.histogram.pixel();
            for (int link = 0; link < probe.all.slots.length; link++) {
                amounts[probe.all.slots[link]] += probe.all.factors[link] * unknowns[probe.all.unknowns[link]];
            }
            return probe.histogram.compare(amounts, probe.opening, rays, i, withSlopes);
        });
    }

    private Solution solution(double[] unknowns, List<SpotHistogram.Comparison> parts) {
        double data = 0;
        for (int i = 0; i < parts.size(); i++) {
            data += probes.get(i).weight / 2 * Math.log(parts.get(i).distanceSquared() + LEAST_DISTANCE);
        }
        double prior = 0;
        for (int unknown : free) {
            double away = (unknowns[unknown] - means[unknown]) / spreads[unknown];
            prior += (PRIOR_FREEDOM + 1) / 2 * Math.log(1 + away * away / PRIOR_FREEDOM);
        }
        return new Solution(unknowns, data + prior, Math.exp(data / freedom));
    }

    private NormalEquations equations(double[] unknowns, List<SpotHistogram.Comparison> parts) {
        NormalEquations equations = new NormalEquations(free.length);
        for (int i = 0; i < parts.size(); i++) {
            Links links = probes.get(i).free;
            equations.add(
                    Objects.requireNonNull(parts.get(i).equations()),
                    probes.get(i).weight / (parts.get(i).distanceSquared() + LEAST_DISTANCE),
                    links.slots,
                    links.unknowns,
                    links.factors);
        }
        for (int k = 0; k < free.length; k++) {
            double away = unknowns[free[k]] - means[free[k]];
            equations.pull(
                    k, (PRIOR_FREEDOM + 1) / (PRIOR_FREEDOM * spreads[free[k]] * spreads[free[k]] + away * away), away);
        }
        return equations;
    }
}
