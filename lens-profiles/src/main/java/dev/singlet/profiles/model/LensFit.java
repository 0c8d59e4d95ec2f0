package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.model.LevenbergMarquardt.Detail;
import dev.singlet.profiles.model.LevenbergMarquardt.Solution;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Fits a lens's rays to its measured PSFs. The result does not depend on the number of threads. */
public final class LensFit {
    /** Far above what calibrated lenses leave, the fit has not found the lens. */
    private static final double POOREST_FIT = 0.3;

    /** The fit grows with the square of the channels. */
    public static final int MOST_CHANNELS = 16;

    private static final Detail SCANNING = new Detail(256, 6);
    private static final Detail CHOOSING = new Detail(512, 6);
    private static final Detail REFINING = new Detail(1024, 8);

    /** The last steps take more rays, since fewer are themselves off by as much as a good calibration. */
    private static final Detail POLISHING = new Detail(4096, 8);

    /** Blades and polish must leave at most this share of the distance, or they have only fitted noise. */
    private static final double WORTH_SHAPING = 0.9;

    /** The same for the orders above the fifth, which one or two pieces of glass do not have. */
    private static final double WORTH_HIGH_ORDERS = 0.96;

    /** The σ of a channel's colours, as a share of the way to the next channel. */
    private static final double BAND_OVER_GAP = 0.4;

    private static final int COLOUR_STEPS = 10;
    private static final int JUDGED_PLACES = 12;
    private static final int JUDGING_RAYS = 20_000;

    /** Which of the terms that not every lens needs are free. */
    private record Terms(boolean highOrders, boolean irregular) {
        static final Terms REGULAR = new Terms(true, false);
        static final Terms SIMPLE = new Terms(false, false);
    }

    private final Evidence evidence;
    private final List<PsfShot> shots;

    private LensFit(LensGeometry geometry, List<PsfShot> shots) {
        this.shots = shots;
        evidence = new Evidence(geometry, shots);
    }

    /**
     * The first shot is a sheet or a scene, wide open, with all channels. It takes a few seconds of one core.
     *
     * @return empty if no lens explains the PSFs
     */
    public static Optional<FittedLens> of(LensGeometry geometry, List<PsfShot> shots) {
        List<PsfShot> usable = usable(shots);
        if (usable.isEmpty() || geometry.sensor().channels() > MOST_CHANNELS) {
            return Optional.empty();
        }
        LensFit first = new LensFit(geometry, usable.subList(0, 1));
        List<Solution> found = AberrationSearch.of(first.evidence);
        LensFit all = usable.size() == 1
                ? first
                : new LensFit(
                        geometry,
                        withStops(geometry, usable, first.focused(found.get(0).unknowns())));
        LevenbergMarquardt choosing = all.descent(3, Terms.REGULAR, CHOOSING);
        Solution best = found.stream()
                .map(one -> choosing.from(all.withColours(all.withTurns(one.unknowns())), 5))
                .min(Comparator.comparingDouble(Solution::cost))
                .orElseThrow();
        Solution simple = all.descent(3, Terms.SIMPLE, CHOOSING)
                .from(
                        all.withColours(all.withTurns(
                                AberrationSearch.lowOrders(first.evidence).unknowns())),
                        8);
        boolean highOrders = best.distance() < WORTH_HIGH_ORDERS * simple.distance();
        return all.result(highOrders ? all.refined(Terms.REGULAR, best) : all.refined(Terms.SIMPLE, simple));
    }

    /** Of a profile's entry alone. */
    public static Optional<FittedLens> of(Sensor sensor, ProfileEntry entry) {
        return of(LensGeometry.of(sensor, entry), List.of(sheet(entry)));
    }

    static PsfShot sheet(ProfileEntry entry) {
        return new PsfShot(PsfShot.Kind.SHEET, OptionalDouble.empty(), PsfSample.of(entry.psfs(), entry.measured()));
    }

    /** The same from an earlier fit, without the search: for better PSFs of the same lens, or for further shots. */
    public static Optional<FittedLens> again(FittedLens before, LensGeometry geometry, List<PsfShot> shots) {
        List<PsfShot> usable = usable(shots);
        if (usable.isEmpty()) {
            return Optional.empty();
        }
        LensFit fit = new LensFit(geometry, withStops(geometry, usable, before.calibrated(geometry)));
        Terms terms = new Terms(
                before.aberrations().hasHighOrders(), before.aberrations().isIrregular());
        Solution solution = fit.descent(1, terms, REFINING)
                .from(fit.withTurns(before.aberrations().values()), 8);
        return fit.result(fit.polished(terms, solution, 1))
                .map(after ->
                        before.summary().certainty() > after.summary().certainty() ? after.turnedLike(before) : after);
    }

    /** From rays that were predicted for these shots, which may have been focused otherwise; or afresh, if that is better. */
    static Optional<FittedLens> near(LensAtDistance predicted, LensGeometry geometry, List<PsfShot> shots) {
        double defocus = new ShotSearch(predicted, geometry, shots.get(0).samples())
                .bestFocus(1)
                .defocusPixels();
        FittedLens start = new FittedLens(
                predicted.defocused(defocus).aberrations(),
                new FittedLens.Summary(0, predicted.reach(), 0, false),
                Optional.empty());
        return again(start, geometry, shots).filter(FittedLens::isGood).or(() -> of(geometry, shots));
    }

    /** At which aperture and focus the lens draws these PSFs best. */
    public static ShotState stateOf(FittedLens lens, LensGeometry geometry, List<PsfSample> samples) {
        return new ShotSearch(lens.calibrated(geometry), geometry, samples).best();
    }

    /** Those with something measured; none, if the first has nothing. */
    private static List<PsfShot> usable(List<PsfShot> shots) {
        Predicate<PsfShot> measured = shot -> shot.samples().stream().anyMatch(sample -> sample.weight() > 0);
        return shots.isEmpty() || !measured.test(shots.get(0))
                ? List.of()
                : shots.stream().filter(measured).toList();
    }

    private static List<PsfShot> withStops(LensGeometry geometry, List<PsfShot> shots, LensAtDistance lens) {
        return shots.stream()
                .map(shot -> shot.kind() == PsfShot.Kind.STOPPED_DOWN
                                && shot.fNumber().isEmpty()
                        ? new PsfShot(
                                shot.kind(),
                                OptionalDouble.of(geometry.fNumber()
                                        / new ShotSearch(lens, geometry, shot.samples())
                                                .bestOpening()
                                                .opening()),
                                shot.samples())
                        : shot)
                .toList();
    }

    private LensAtDistance focused(double[] unknowns) {
        return new LensAtDistance(
                evidence.lens(unknowns), Paraxial.of(evidence.geometry()), evidence.reach() + FittedLens.EXTRAPOLATION);
    }

    /** Over every so manieth place. */
    private LevenbergMarquardt descent(int stride, Terms terms, Detail detail) {
        return new LevenbergMarquardt(
                evidence,
                evidence.everyPlace(stride),
                terms.irregular ? Term.Stage.IRREGULAR : Term.Stage.WHOLE,
                detail,
                term -> terms.highOrders || !term.isHighOrder());
    }

    /** All unknowns from the first few, with each turned shot at its best focus. */
    private double[] withTurns(double[] first) {
        double[] unknowns = Arrays.copyOf(first, evidence.spreads().length);
        Set<Integer> done = new HashSet<>();
        for (Evidence.Place place : evidence.places()) {
            if (place.kind() == PsfShot.Kind.TURNED && done.add(place.shot())) {
                unknowns[place.own().get(0).unknown()] = new ShotSearch(
                                focused(unknowns),
                                evidence.geometry(),
                                shots.get(place.shot()).samples())
                        .bestFocus(place.opening())
                        .defocusPixels();
            }
        }
        return unknowns;
    }

    /** With each other channel at its best focus: a spot is alike on either side of that, so a descent cannot find it. */
    private double[] withColours(double[] start) {
        int[] places = Arrays.stream(evidence.everyPlace(6))
                .filter(place -> evidence.places().get(place).shot() == 0)
                .limit(5)
                .toArray();
        LevenbergMarquardt scanning =
                new LevenbergMarquardt(evidence, places, Term.Stage.WHOLE, SCANNING, term -> false);
        Aberrations lens = evidence.lens(start);
        int middle = evidence.channels() / 2;
        double middleAxial = lens.get("c" + middle + "_axial");
        double[] best = start.clone();
        for (int channel = 0; channel < evidence.channels(); channel++) {
            if (channel == middle) {
                continue;
            }
            int axial = lens.indexOf("c" + channel + "_axial");
            best[lens.indexOf("c" + channel + "_n1m1h1")] = evidence.lateralColour(channel);
            int focus = lens.indexOf("c" + channel + "_n2m0h0");
            double step = 2.5
                    * KernelMeasures.spread(evidence.places().get(0).sample().channel(channel))
                    / COLOUR_STEPS;
            int bands = Math.abs(channel - middle);
            double[] from = best;
            best = IntStream.rangeClosed(-COLOUR_STEPS, COLOUR_STEPS)
                    .mapToObj(i -> {
                        double[] tried = from.clone();
                        tried[focus] = i * step;
                        tried[axial] = Math.copySign(
                                Math.max(Math.abs(middleAxial), BAND_OVER_GAP * Math.abs(i * step) / bands),
                                middleAxial);
                        return scanning.at(tried);
                    })
                    .min(Comparator.comparingDouble(Solution::cost))
                    .orElseThrow()
                    .unknowns();
        }
        return best;
    }

    /** With blades and uneven polish only where they are needed: otherwise they fit noise, and go astray in other states. */
    private double[] refined(Terms terms, Solution start) {
        Solution regular = descent(1, terms, REFINING).from(start.unknowns(), 10);
        Terms shaped = new Terms(terms.highOrders, true);
        LevenbergMarquardt shaping = descent(1, shaped, REFINING);
        // Tried on a third of the places, and judged on all.
        double[] tried =
                descent(3, shaped, REFINING).from(regular.unknowns(), 4).unknowns();
        return shaping.at(tried).distance()
                        < WORTH_SHAPING * shaping.at(regular.unknowns()).distance()
                ? polished(shaped, shaping.from(tried, 12), 3)
                : polished(terms, regular, 3);
    }

    private double[] polished(Terms terms, Solution start, int steps) {
        return descent(1, terms, POLISHING).from(start.unknowns(), steps).unknowns();
    }

    private Optional<FittedLens> result(double[] unknowns) {
        double misfit = misfit(unknowns);
        if (!(misfit <= POOREST_FIT)) {
            return Optional.empty();
        }
        double reach = evidence.reach() + FittedLens.EXTRAPOLATION;
        Aberrations lens = evidence.lens(unknowns);
        double votes = NearAndFar.votes(lens, evidence.blur(), reach);
        boolean turned = shots.stream().anyMatch(shot -> shot.kind() == PsfShot.Kind.TURNED);
        return Optional.of(new FittedLens(
                votes < 0 ? lens.mirrored() : lens,
                new FittedLens.Summary(misfit, reach, Math.abs(votes) / NearAndFar.CLEAR, turned),
                Optional.empty()));
    }

    /** The median over places, each with one of its channels. */
    private double misfit(double[] unknowns) {
        int[] places = evidence.everyPlace(Math.max(1, evidence.places().size() / JUDGED_PLACES));
        Aberrations lens = evidence.lens(unknowns);
        double[] misfits = Parallel.map(places.length, i -> {
                    Evidence.Place place = evidence.places().get(places[i]);
                    int channel =
                            place.sample().channels().size() == 1 ? evidence.channels() / 2 : i % evidence.channels();
                    double[] amounts = lens.amounts(place.point(), channel);
                    place.own()
                            .forEach(own -> Arrays.setAll(
                                    amounts, slot -> amounts[slot] + unknowns[own.unknown()] * own.amounts()[slot]));
                    Kernel measured = place.sample().channel(channel);
                    Spot spot = new Spot(
                            amounts,
                            new double[Slots.COUNT],
                            place.opening(),
                            place.point().angle(),
                            1,
                            JUDGING_RAYS);
                    return BlurDifference.between(measured, spot.psf(0, measured.radius() + 2));
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
        return misfits[misfits.length / 2];
    }
}
