package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.parallel.Parallel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the valley in which a lens's aberrations lie. Many maps of rays draw much the same PSF, and only one of them
 * goes on doing so across the field. So the search starts on the axis and works outwards, with more terms at each step,
 * and carries the best few lenses along with random variations of them. It sees the middle channel alone.
 */
final class AberrationSearch {
    private static final LevenbergMarquardt.Detail COARSE = new LevenbergMarquardt.Detail(256, 4);
    private static final LevenbergMarquardt.Detail FINE = new LevenbergMarquardt.Detail(512, 6);

    /** Out to this height, at so many places, so many lenses are tried, and so many more from scratch, and so many kept. */
    private record Step(
            double height,
            int places,
            Term.Stage stage,
            LevenbergMarquardt.Detail detail,
            int tried,
            int fresh,
            int kept) {}

    private static final List<Step> STEPS = List.of(
            new Step(0.1, 2, Term.Stage.AXIS, FINE, 16, 0, 4),
            new Step(0.4, 6, Term.Stage.FIFTH_ORDER, COARSE, 48, 0, 6),
            new Step(0.65, 8, Term.Stage.HIGH_ORDERS, COARSE, 30, 24, 6),
            new Step(1, 12, Term.Stage.HIGH_ORDERS, COARSE, 20, 16, 5),
            new Step(1, 14, Term.Stage.HIGH_ORDERS, FINE, 8, 0, 3));

    private static final Step LOW_ORDERS = new Step(1, 10, Term.Stage.FIFTH_ORDER, COARSE, 0, 12, 1);

    /** Steps of descent for every lens that is tried, and then for the better third. */
    private static final int GLANCE = 4;

    private static final int LOOK = 10;

    /** Two lenses whose rays differ by less than this share of the blur lie in one valley. */
    private static final double SAME_VALLEY = 0.12;

    /** The terms that are varied, with their mean and spread among lenses, in blurs. */
    private record Variation(String term, double mean, double spread) {}

    private static final List<Variation> VARIATIONS = List.of(
            new Variation("n2m0h2", 1, 1.3),
            new Variation("n2m2h2", -0.4, 1),
            new Variation("n3m1h1", 0, 2),
            new Variation("n4m0h2", -1.5, 2),
            new Variation("n4m2h2", -0.5, 1.5),
            new Variation("n5m1h1", 0, 2));

    /** The same for whole anastigmats, whose higher orders turn the lower ones back. */
    private static final List<Variation> CLASSIC = List.of(
            new Variation("n2m0h0", -0.5, 0.3),
            new Variation("n4m0h0", 2, 1),
            new Variation("n6m0h0", -1.5, 0.7),
            new Variation("n2m0h2", 2, 1.3),
            new Variation("n2m0h4", -1, 1),
            new Variation("n2m2h2", -1.5, 1),
            new Variation("n2m2h4", 1, 1),
            new Variation("n3m1h1", 1.5, 2.5),
            new Variation("n5m1h1", -1, 2),
            new Variation("n4m0h2", -3, 1.5),
            new Variation("n4m2h2", -0.5, 1.5),
            new Variation("n6m0h2", -2, 2));

    /** And for one or two pieces of glass, with no rim in the way. */
    private static final List<Variation> SIMPLE = List.of(
            new Variation("n2m0h0", -1, 0.3),
            new Variation("n4m0h0", 1.3, 0.4),
            new Variation("n2m0h2", 2, 0.8),
            new Variation("n2m2h2", 0.9, 0.4),
            new Variation("n3m1h1", -0.5, 1),
            new Variation("outer_shift_h1", 0, 0),
            new Variation("inner_shift_h1", 0, 0));

    private final Evidence evidence;
    private final Random random = new Random(1);

    private AberrationSearch(Evidence evidence) {
        this.evidence = evidence;
    }

    /** The best few solutions, the best first. */
    static List<LevenbergMarquardt.Solution> of(Evidence evidence) {
        return new AberrationSearch(evidence).run();
    }

    /** The best lens that has nothing above the fifth order. */
    static LevenbergMarquardt.Solution lowOrders(Evidence evidence) {
        AberrationSearch search = new AberrationSearch(evidence);
        List<double[]> starts = Stream.generate(() -> evidence.unknowns(search.fromScratch(SIMPLE)))
                .limit(LOW_ORDERS.fresh)
                .toList();
        return search.descended(LOW_ORDERS, starts).get(0);
    }

    private List<LevenbergMarquardt.Solution> run() {
        List<LevenbergMarquardt.Solution> kept = List.of();
        for (int number = 0; number < STEPS.size(); number++) {
            Step step = STEPS.get(number);
            List<double[]> starts = new ArrayList<>();
            for (int i = 0; i < step.tried; i++) {
                if (kept.isEmpty()) {
                    starts.add(evidence.unknowns(onAxis(i)));
                } else {
                    double[] parent = kept.get(i % kept.size()).unknowns();
                    starts.add(
                            number == 1 ? withField(parent) : i < kept.size() ? parent : varied(parent, step.height));
                }
            }
            for (int i = 0; i < step.fresh; i++) {
                starts.add(evidence.unknowns(fromScratch(CLASSIC)));
            }
            kept = descended(step, starts);
        }
        return kept;
    }

    private List<LevenbergMarquardt.Solution> descended(Step step, List<double[]> starts) {
        int[] places = places(step);
        LevenbergMarquardt descent = new LevenbergMarquardt(evidence, places, step.stage, step.detail);
        List<double[]> glanced = best(descent, starts, GLANCE, Math.max(step.kept, starts.size() / 3), places).stream()
                .map(LevenbergMarquardt.Solution::unknowns)
                .toList();
        return best(descent, glanced, LOOK, step.kept, places);
    }

    /** Evenly among the first shot's, and at least three of them. */
    private int[] places(Step step) {
        int all = (int)
                evidence.places().stream().filter(place -> place.shot() == 0).count();
        int within = (int) evidence.places().stream()
                .filter(place -> place.shot() == 0 && place.point().height() <= step.height)
                .count();
        int pool = Math.min(all, Math.max(within, Math.min(3, step.places)));
        int count = Math.min(pool, step.places);
        return IntStream.range(0, count)
                .map(i -> count == 1 ? 0 : (int) Math.round(i * (pool - 1.0) / (count - 1)))
                .toArray();
    }

    private List<LevenbergMarquardt.Solution> best(
            LevenbergMarquardt descent, List<double[]> starts, int steps, int most, int[] places) {
        List<LevenbergMarquardt.Solution> all =
                new ArrayList<>(Parallel.map(starts.size(), i -> descent.from(starts.get(i), steps)));
        all.sort(Comparator.comparingDouble(LevenbergMarquardt.Solution::cost));
        Evidence.Place outermost = evidence.places().get(places[places.length - 1]);
        double tolerance =
                SAME_VALLEY * KernelMeasures.spread(outermost.sample().middle());
        List<LevenbergMarquardt.Solution> distinct = new ArrayList<>();
        for (LevenbergMarquardt.Solution next : all) {
            Aberrations lens = evidence.lens(next.unknowns());
            if (distinct.size() < most
                    && distinct.stream()
                            .map(other -> evidence.lens(other.unknowns()))
                            .allMatch(other -> Math.min(
                                            lens.distanceTo(
                                                    other, outermost.point().height()),
                                            lens.distanceTo(
                                                    other.mirrored(),
                                                    outermost.point().height()))
                                    > tolerance)) {
                distinct.add(next);
            }
        }
        return distinct;
    }

    /** A random mix of defocus and spherical aberration that draws a spot of the right size. */
    private Aberrations onAxis(int number) {
        double size = KernelMeasures.spread(evidence.places().get(0).sample().middle());
        // Zernike's polynomials, as rays, balance the orders as focusing and design do.
        double second = random.nextGaussian();
        double fourth = 0.6 * random.nextGaussian();
        double sixth = number % 4 == 0 ? 0 : -0.5 * Math.abs(random.nextGaussian());
        Aberrations lens = evidence.usual()
                .with("n2m0h0", second - 3 * fourth + 3 * sixth)
                .with("n4m0h0", 6 * fourth - 15 * sixth)
                .with("n6m0h0", 15 * sixth);
        double scale = size / lens.distanceTo(evidence.usual(), 0);
        return lens.times(term -> term.isSymmetricWave() ? scale : 1)
                .with("c" + evidence.channels() / 2 + "_axial", 0.15 * size);
    }

    /** A lens from scratch, for when the axis is too sharp to lead the way, or has misled. */
    private Aberrations fromScratch(List<Variation> kind) {
        Aberrations lens = evidence.usual();
        for (Variation variation : kind) {
            lens = lens.with(variation.term, drawn(variation));
        }
        return lens;
    }

    private double drawn(Variation variation) {
        return evidence.blur() * (variation.mean + variation.spread * random.nextGaussian());
    }

    /** The field's terms from scratch, for a lens that is known on the axis. */
    private double[] withField(double[] unknowns) {
        Aberrations lens = evidence.lens(unknowns);
        lens = lens.sagittalFocus(0, 0.6) < lens.sagittalFocus(0, 0) == random.nextInt(4) > 0 ? lens.mirrored() : lens;
        // A simple lens has the third order alone, and often no rim in the way.
        boolean simple = random.nextInt(3) == 0;
        for (Variation variation : VARIATIONS.subList(0, simple ? 3 : VARIATIONS.size())) {
            lens = lens.with(variation.term, drawn(variation));
        }
        for (String rim : List.of("outer_shift_h1", "inner_shift_h1")) {
            lens = lens.with(rim, simple ? 0.1 : evidence.usual().get(rim) - 0.15 + 0.4 * random.nextDouble());
        }
        return replaced(unknowns, lens);
    }

    /** With a change that shows mostly beyond the heights that were fitted so far. */
    private double[] varied(double[] unknowns, double height) {
        Aberrations lens = evidence.lens(unknowns);
        double size = evidence.blur() / (height * height);
        for (String term : List.of("n2m0h4", "n2m2h4", "n3m1h3", "n4m0h2", "n4m2h2", "n5m1h1")) {
            if (random.nextBoolean()) {
                lens = lens.plus(term, size * random.nextGaussian());
            }
        }
        if (random.nextBoolean()) {
            double shift = 0.2 * random.nextGaussian();
            lens = lens.plus("outer_shift_h1", shift).plus("inner_shift_h1", -shift);
        }
        return replaced(unknowns, lens);
    }

    private static double[] replaced(double[] unknowns, Aberrations lens) {
        double[] changed = unknowns.clone();
        System.arraycopy(lens.values(), 0, changed, 0, lens.terms().size());
        return changed;
    }
}
