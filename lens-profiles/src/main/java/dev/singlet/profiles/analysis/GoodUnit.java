package dev.singlet.profiles.analysis;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.analysis.Misalignment.Cause;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The unit that others of its design are held against. Its lens model gives its PSFs at any focus, and the plane of
 * defocus that brings them nearest to another unit's is that unit's error of focus and tilt. A centred lens looks the
 * same when its picture is turned by half a circle, so whatever then still breaks that symmetry is decentring. The cause
 * is the one that accounts for the most of the squared {@link BlurDifference}.
 */
public final class GoodUnit {
    /** Three unknowns need few places, and each costs a stack of PSFs. */
    private static final int PLACES_ACROSS = 5;

    private static final int PLACES_DOWN = 3;

    /** The places stay this share of the frame from its edges, where a calibration has the least to go by. */
    private static final double MARGIN = 0.1;

    /** The defocus at step s goes as sinh(s · SPACING): fine near the focus, where the PSF changes fastest. */
    private static final int STEPS_A_SIDE = 10;

    private static final double SPACING = 0.3;

    /** The last step, in radii of the larger blur, and at least. */
    private static final double REACH_RADII = 2.5;

    private static final double LEAST_REACH_PIXELS = 3;

    /** The search ends at this share of a step. */
    private static final double FINEST_STEP = 0.02;

    /** Two calibrations of one unit differ by about this much, which is no fault to explain. */
    private static final double REPEATABILITY = 0.03;

    /** A further cause is named if it accounts for this share of what the first does. */
    private static final double NOTABLE_SHARE = 0.35;

    private final KnownLens lens;
    private final LensModel model;
    private final LensState state;
    private final List<Place> places = new ArrayList<>();

    /** A node of the model's grid; {@code u} and {@code v} run from -1 to 1 across and down the frame. */
    private record Place(int column, int row, double x, double y, double u, double v) {}

    /** Defocus in pixels: in the middle, and how much more at the right edge and at the bottom. */
    private record FocusPlane(double middle, double right, double bottom) {
        double at(double u, double v) {
            return middle + right * u + bottom * v;
        }
    }

    private GoodUnit(KnownLens lens, LensModel model) {
        this.lens = lens;
        this.model = model;
        state = LensState.CALIBRATED.withOpening(lens.opening().orElse(1));
        PsfField grid = model.measured();
        for (int row : spread(grid.rows(), PLACES_DOWN)) {
            for (int column : spread(grid.columns(), PLACES_ACROSS)) {
                double x = grid.nodeX(column);
                double y = grid.nodeY(row);
                places.add(new Place(column, row, x, y, 2 * x / grid.width() - 1, 2 * y / grid.height() - 1));
            }
        }
    }

    /** From a profile fitted to its own sensor; empty if no lens explains its PSFs. */
    public static Optional<GoodUnit> of(LensBlur blur) {
        return blur.equipment().lens().flatMap(lens -> lens.model().map(model -> new GoodUnit(lens, model)));
    }

    /** Nodes that lie alike on both sides of the middle, so that the list read backwards is the frame turned. */
    private static int[] spread(int nodes, int count) {
        return IntStream.rangeClosed(0, count / 2)
                .map(i -> (int) Math.round((nodes - 1) * (MARGIN + (1 - 2 * MARGIN) * i / (count - 1))))
                .flatMap(node -> IntStream.of(node, nodes - 1 - node))
                .distinct()
                .sorted()
                .toArray();
    }

    /** How a unit differs, whose PSFs are in the good unit's frame and channels, at its aperture. */
    public Misalignment explain(PsfField unit) {
        List<List<Kernel>> seen = places.stream()
                .map(place -> IntStream.range(0, unit.channels())
                        .mapToObj(channel -> unit.at(place.x(), place.y(), channel))
                        .toList())
                .toList();
        Costs costs = costs(seen, Math.max(model.blurRadius(), LensModel.typicalRadius(unit)));
        FocusPlane level = costs.best(false);
        FocusPlane tilted = costs.best(true);
        List<List<Kernel>> refocused = Parallel.map(places.size(), i -> {
            Place place = places.get(i);
            return throughFocus(place, new double[] {tilted.at(place.u(), place.v())})
                    .get(0);
        });
        double left = costs.of(tilted);
        // A part that changes its sign with the turn shows twice in the difference, and so four times in its square.
        double lopsided = Math.max(0, Math.min(left, (asymmetry(seen) - asymmetry(refocused)) / 4));
        Map<Cause, Double> shares = Map.of(
                Cause.FOCUS, costs.of(new FocusPlane(0, 0, 0)) - costs.of(level),
                Cause.TILT, costs.of(level) - left,
                Cause.DECENTRING, lopsided,
                Cause.OTHER, left - lopsided - REPEATABILITY * REPEATABILITY);
        double slopeX = tilted.right() / (unit.width() / 2.0);
        double slopeY = tilted.bottom() / (unit.height() / 2.0);
        // A disc's radius grows by 1/(2N) of the sensor's move, so the pixels' size cancels.
        double tilt = Math.atan(2 * lens.fNumberAt(1) * Math.hypot(slopeX, slopeY));
        return new Misalignment(
                ranked(shares),
                tilted.middle() * state.opening(),
                lens.millimetres(tilted.middle()),
                Math.toDegrees(tilt),
                (Math.toDegrees(Math.atan2(-slopeY, slopeX)) + 360) % 360);
    }

    private static List<Cause> ranked(Map<Cause, Double> shares) {
        List<Cause> order = Arrays.stream(Cause.values())
                .sorted(Comparator.comparingDouble(cause -> -shares.getOrDefault(cause, 0.0)))
                .toList();
        Cause first = order.get(0);
        double notable = NOTABLE_SHARE * shares.getOrDefault(first, 0.0);
        // Where most is unexplained, the plane that happens to fit best means nothing.
        return first == Cause.OTHER || notable <= 0
                ? List.of(Cause.OTHER)
                : order.stream()
                        .filter(cause -> cause != Cause.OTHER && shares.getOrDefault(cause, 0.0) >= notable)
                        .toList();
    }

    private Costs costs(List<List<Kernel>> seen, double blurRadius) {
        double reach = Math.max(LEAST_REACH_PIXELS, REACH_RADII * blurRadius / state.opening());
        double scale = reach / Math.sinh(STEPS_A_SIDE * SPACING);
        double[] steps = IntStream.rangeClosed(-STEPS_A_SIDE, STEPS_A_SIDE)
                .mapToDouble(step -> scale * Math.sinh(step * SPACING))
                .toArray();
        List<double[]> table = Parallel.map(
                places.size(),
                i -> throughFocus(places.get(i), steps).stream()
                        .mapToDouble(kernels -> squaredDifference(kernels, seen.get(i)))
                        .toArray());
        return new Costs(places, scale, steps, table);
    }

    /** For each defocus, the kernel of each channel. */
    private List<List<Kernel>> throughFocus(Place place, double[] defocusPixels) {
        List<List<Kernel>> channels = IntStream.range(0, model.measured().channels())
                .mapToObj(channel -> model.psfs(state, defocusPixels, place.column(), place.row(), channel))
                .toList();
        return IntStream.range(0, defocusPixels.length)
                .mapToObj(
                        step -> channels.stream().map(stack -> stack.get(step)).toList())
                .toList();
    }

    private static double asymmetry(List<List<Kernel>> field) {
        return Parallel.map(
                        field.size(),
                        i -> squaredDifference(
                                field.get(i),
                                field.get(field.size() - 1 - i).stream()
                                        .map(GoodUnit::turned)
                                        .toList()))
                .stream()
                .mapToDouble(Double::doubleValue)
                .average()
                .orElseThrow();
    }

    private static Kernel turned(Kernel kernel) {
        float[] samples = kernel.plane().samples();
        Plane turned = new Plane(kernel.plane().width(), kernel.plane().height());
        for (int i = 0; i < samples.length; i++) {
            turned.samples()[i] = samples[samples.length - 1 - i];
        }
        return new Kernel(turned);
    }

    private static double squaredDifference(List<Kernel> one, List<Kernel> other) {
        return Math.pow(BlurDifference.at(PsfField.uniform(1, 1, one), PsfField.uniform(1, 1, other), 0, 0), 2);
    }

    /** The squared difference at each place and step of defocus. */
    private record Costs(List<Place> places, double scale, double[] steps, List<double[]> table) {
        double of(FocusPlane plane) {
            double sum = 0;
            for (int i = 0; i < places.size(); i++) {
                sum += at(
                        table.get(i), plane.at(places.get(i).u(), places.get(i).v()));
            }
            return sum / places.size();
        }

        /** The parabola through the three nearest steps. */
        private double at(double[] costs, double defocus) {
            double ratio = defocus / scale;
            double step = Math.copySign(Math.log(Math.abs(ratio) + Math.hypot(ratio, 1)), ratio) / SPACING;
            double position = Math.max(0, Math.min(costs.length - 1, step + STEPS_A_SIDE));
            int middle = (int) Math.max(1, Math.min(costs.length - 2, Math.round(position)));
            double t = position - middle;
            return costs[middle]
                    + t * (costs[middle + 1] - costs[middle - 1]) / 2
                    + t * t * (costs[middle + 1] - 2 * costs[middle] + costs[middle - 1]) / 2;
        }

        /** Every plane of whole steps is tried, since near and far can look alike; the best is then refined. */
        FocusPlane best(boolean tilted) {
            FocusPlane best = bestAround(new FocusPlane(0, 0, 0), steps, tilted);
            for (double size = scale; size > FINEST_STEP * SPACING * scale; size /= 2) {
                best = bestAround(best, new double[] {-2 * size, -size, 0, size, 2 * size}, tilted);
            }
            return best;
        }

        private FocusPlane bestAround(FocusPlane start, double[] moves, boolean tilted) {
            double[] slopes = tilted ? moves : new double[] {0};
            FocusPlane best = start;
            double least = of(start);
            for (double middle : moves) {
                for (double right : slopes) {
                    for (double bottom : slopes) {
                        FocusPlane plane =
                                new FocusPlane(start.middle() + middle, start.right() + right, start.bottom() + bottom);
                        double cost = of(plane);
                        if (cost < least) {
                            least = cost;
                            best = plane;
                        }
                    }
                }
            }
            return best;
        }
    }
}
