package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.kernels.PsfShape;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.analysis.BlurFigures;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * A lens, and not just a picture of one focus: its PSFs at any focus, stop and distance, in one photo's pixels and
 * channels. They are traced from the fitted rays, and what those leave unexplained is carried along, more smeared the
 * farther the lens is from how it was measured. At a measured state they are the measurement itself.
 *
 * <p>It may be shared between threads.
 */
public final class LensModel {
    /** The light that a kernel may lose along each axis: a fine one, and a quick one. */
    private static final double FINELY_TRIMMED = 0.001;

    private static final double QUICKLY_TRIMMED = 0.003;

    /** Defocus moves a ray by up to its own radius, which smears the unexplained light by about this share of it. */
    private static final double SMEAR = 0.25;

    /** The variance of the least smear, in pixels. Each further one doubles it. */
    private static final double LEAST_SMEAR = 1 / 16.0;

    private static final int MOST_SMEARS = 14;

    /** Dips below zero that hold less than this share of the light are simply cut off. */
    private static final double NEGLIGIBLE_DIPS = 0.004;

    /** A disc of a smaller radius is drawn at twice the size and reduced, since pixels of its own would hide it. */
    private static final double SMALL_DISC = 5;

    /** So much of a misfit is the noise of the measurement and of the rays, which says nothing against the lens. */
    private static final double MISFIT_OF_NOISE = 0.03;

    /** The share of the rest by which PSFs are wrong far from any measured state. */
    private static final double MISFIT_THAT_STAYS = 0.7;

    private static final int MOST_DISTANCES = 32;

    private record NodeKey(int stop, int column, int row, int channel, int reduction) {}

    /** @param moved how far its rays are from the calibrated ones, in the photo's pixels */
    private record Refocused(LensAtDistance lens, double moved) {}

    private final List<MeasuredStop> stops;
    private final FittedLens fitted;
    private final LensGeometry geometry;
    private final FrameView view;
    private final LensAtDistance calibrated;
    private final double blurRadius;
    private final DistanceDoubt doubt;
    private final Map<LensState, Refocused> distances = new ConcurrentHashMap<>();
    private final Map<NodeKey, Kernel> halves = new ConcurrentHashMap<>();
    private final Map<NodeKey, Plane> remainders = new ConcurrentHashMap<>();

    /** The stops run from wide to narrow, and are in the photo's frame. The lens was fitted to the first. */
    LensModel(List<MeasuredStop> stops, FittedLens fitted, LensGeometry geometry, FrameView view) {
        this.stops = stops;
        this.fitted = fitted;
        this.geometry = geometry;
        this.view = view;
        calibrated = fitted.calibrated(geometry);
        blurRadius = typicalRadius(measured());
        doubt = new DistanceDoubt(fitted, geometry);
    }

    /** The model of stops that run from wide to narrow and share one frame; empty if no lens explains their PSFs. */
    public static Optional<LensModel> of(List<MeasuredStop> stops) {
        return KnownLens.of(stops, OptionalDouble.empty()).model();
    }

    /** Half the width of the blur, halfway to the corners, on average over the channels. */
    public static double typicalRadius(PsfField field) {
        return IntStream.range(0, 2 * field.channels())
                .mapToDouble(i -> {
                    double share = i % 2 == 0 ? 0.25 : 0.75;
                    return new PsfShape(field.at(share * field.width(), share * field.height(), i / 2))
                                    .diameter(BlurFigures.BLUR_SHARE)
                            / 2;
                })
                .average()
                .orElseThrow();
    }

    /** The widest stop's PSFs as measured. Their grid is that of every field that the model makes. */
    public PsfField measured() {
        return stops.get(0).psfs();
    }

    /** The openings that were measured, from 1 down. */
    public double[] openings() {
        double[] openings = new double[stops.size()];
        Arrays.setAll(openings, i -> stops.get(0).fNumber() / stops.get(i).fNumber());
        return openings;
    }

    /** See {@link #typicalRadius}; at the widest stop. */
    public double blurRadius() {
        return blurRadius;
    }

    /** What the rays leave unexplained, in the unit of {@link BlurDifference}. */
    public double misfit() {
        return fitted.misfit();
    }

    /** In the calibrated frame's pixels and channels. */
    public FittedLens fitted() {
        return fitted;
    }

    /** The whole field in one state. */
    public PsfField field(LensState state) {
        PsfField grid = measured();
        return new PsfField(
                grid.width(),
                grid.height(),
                grid.columns(),
                grid.rows(),
                Parallel.map(grid.kernels().size(), i -> {
                    int node = i / grid.channels();
                    return psfs(
                                    state,
                                    new double[] {0},
                                    node % grid.columns(),
                                    node / grid.columns(),
                                    i % grid.channels())
                            .get(0);
                }));
    }

    /** A node's PSFs in a state, with each of these amounts of further defocus. */
    public List<Kernel> psfs(LensState state, double[] defocusPixels, int column, int row, int channel) {
        return drawn(state, defocusPixels, column, row, channel, NodeTracer.FINE);
    }

    /**
     * The same from fewer rays, in the pixels of the frame reduced by a power of two, as {@link PsfFields#halved} has
     * them. The state and the defocus still count in the whole frame's pixels.
     */
    public List<Kernel> psfs(LensState state, double[] defocusPixels, int column, int row, int channel, int reduction) {
        return drawn(state, defocusPixels, column, row, channel, Math.max(1, reduction));
    }

    private List<Kernel> drawn(
            LensState state, double[] defocusPixels, int column, int row, int channel, int reduction) {
        int same = nearestStop(state.opening());
        double most = Arrays.stream(defocusPixels)
                .map(more -> Math.abs(state.defocusPixels() + more))
                .max()
                .orElse(0);
        NodeTracer tracer = null;
        List<Plane> smeared = new ArrayList<>();
        List<Kernel> psfs = new ArrayList<>();
        for (double more : defocusPixels) {
            LensState moved = state.withDefocus(state.defocusPixels() + more);
            if (moved.defocusPixels() == 0 && state.extension() == 1 && state.opening() == openings()[same]) {
                psfs.add(measuredAt(new NodeKey(same, column, row, channel, reduction)));
                continue;
            }
            if (tracer == null) {
                tracer = new NodeTracer(
                        at(state).lens,
                        parts(column, row, channel),
                        view.scale(),
                        state.opening(),
                        reduction,
                        blurRadius,
                        most);
                smeared.add(remainder(state.opening(), column, row, channel, reduction));
            }
            Plane rest = smeared(smeared, smear(moved) / Math.max(1, reduction));
            Plane psf = tracer.draw(moved.defocusPixels(), rest.width() / 2, rest.height() / 2);
            CentredPlanes.add(psf, 1, rest);
            psfs.add(kernel(psf, reduction));
        }
        return psfs;
    }

    /** From a ladder of ever more smeared planes, which grows as needed. */
    private static Plane smeared(List<Plane> ladder, double sigma) {
        int rung = (int) Math.max(0, Math.min(MOST_SMEARS, 1.5 + Math.log(sigma * sigma / LEAST_SMEAR) / Math.log(2)));
        for (int next = ladder.size(); next <= rung; next++) {
            ladder.add(CentredPlanes.spread(ladder.get(next - 1), LEAST_SMEAR * (1 << Math.max(0, next - 2))));
        }
        return ladder.get(rung);
    }

    private static Kernel kernel(Plane psf, int reduction) {
        if (reduction != NodeTracer.FINE) {
            Vectors.lift(psf.samples(), 0);
            return psf.sum() > 0 ? KernelAlgebra.trimmed(psf, QUICKLY_TRIMMED) : Kernel.identity();
        }
        Plane positive = psf.copy();
        Vectors.lift(positive.samples(), 0);
        boolean dips = positive.sum() - psf.sum() > NEGLIGIBLE_DIPS && psf.sum() > 0.5;
        return KernelAlgebra.trimmed(
                dips ? KernelAlgebra.withoutNegatives(psf) : KernelShapes.orIdentity(psf), FINELY_TRIMMED);
    }

    /**
     * What a lens with this one's pupil and no aberrations draws of a point at a node, in the pixels of the frame reduced
     * by a power of two. The defocus is that of {@link LensState}; at 0 this is the identity.
     */
    public Kernel perfect(double opening, double defocusPixels, int column, int row, int reduction) {
        FrameView.Part part = parts(column, row, 0).get(0);
        boolean small = reduction > 1 && Math.abs(opening * defocusPixels / reduction) < SMALL_DISC;
        Kernel disc = PupilDisc.of(
                calibrated,
                part.point(),
                part.point().angle() + part.turn(),
                opening,
                defocusPixels / reduction * (small ? 2 : 1));
        return small ? KernelShapes.trimmed(PsfFields.halved(disc)) : disc;
    }

    /** How far the PSFs of a state may be off besides the measurement's own error, in the unit of {@link LensBlur#modelError}. */
    public double error(LensState state) {
        double unexplained = MISFIT_THAT_STAYS
                * Math.max(0, misfit() - MISFIT_OF_NOISE)
                * Math.min(1, distanceFromMeasured(state) / blurRadius);
        return state.extension() == 1 ? unexplained : Math.hypot(unexplained, doubt.at(at(state).lens, state));
    }

    /**
     * The values of {@link LensState#distortion} that are worth trying on a photo in this state, 0 first. A sheet shows
     * the distortion only as well as it lies flat, and far from the calibrated distance a fast lens's blur tells more.
     */
    public double[] distortions(LensState state) {
        double step = calibrated.paraxial().distortionDoubt();
        return state.extension() == 1 || step == 0 || fitted.secondDistance().isPresent()
                ? new double[] {0}
                : new double[] {0, -step, step, -2 * step};
    }

    private List<FrameView.Part> parts(int column, int row, int channel) {
        return view.parts(geometry, measured().nodeX(column), measured().nodeY(row), channel);
    }

    private Refocused at(LensState state) {
        if (distances.size() > MOST_DISTANCES) {
            distances.clear();
        }
        return distances.computeIfAbsent(state.withOpening(1).withDefocus(0), key -> {
            LensAtDistance lens = fitted.at(calibrated.distorted(key.distortion()), geometry, key.extension());
            return new Refocused(
                    lens,
                    view.scale()
                            * lens.aberrations().distanceTo(calibrated.aberrations(), Math.min(0.6, lens.reach())));
        });
    }

    private Kernel measuredAt(NodeKey node) {
        if (node.reduction > 1) {
            Kernel known = halves.get(node);
            if (known == null) {
                known = PsfFields.halved(
                        measuredAt(new NodeKey(node.stop, node.column, node.row, node.channel, node.reduction / 2)));
                halves.put(node, known);
            }
            return known;
        }
        PsfField psfs = stops.get(node.stop).psfs();
        boolean sameGrid = psfs.columns() == measured().columns()
                && psfs.rows() == measured().rows();
        return sameGrid
                ? psfs.node(node.column, node.row, node.channel)
                : psfs.at(measured().nodeX(node.column), measured().nodeY(node.row), node.channel);
    }

    private int nearestStop(double opening) {
        double[] openings = openings();
        int nearest = 0;
        while (nearest + 1 < openings.length && opening * opening < openings[nearest] * openings[nearest + 1]) {
            nearest++;
        }
        return nearest;
    }

    /** How far a state is from the nearest measured one: about the distance in pixels by which its rays have moved. */
    private double distanceFromMeasured(LensState state) {
        double stopped = blurRadius * (state.opening() - openings()[nearestStop(state.opening())]);
        double refocused = state.opening() * state.defocusPixels();
        double extended = state.opening() * at(state).moved;
        return Math.sqrt(stopped * stopped + refocused * refocused + 2 * extended * extended);
    }

    /** The σ in pixels by which the unexplained light is smeared in a state. */
    private double smear(LensState state) {
        double smear = SMEAR * distanceFromMeasured(state);
        double step = 0.25 * Math.max(1, Integer.highestOneBit((int) smear));
        return step * Math.round(smear / step);
    }

    /** Between two stops their remainders are cross-faded; beyond the last, it goes with the rays that made it. */
    private Plane remainder(double opening, int column, int row, int channel, int reduction) {
        double[] openings = openings();
        int wider = Math.max(
                0,
                (int) Arrays.stream(openings)
                                .filter(measured -> measured >= opening)
                                .count()
                        - 1);
        Plane first = remainder(new NodeKey(wider, column, row, channel, reduction));
        if (opening >= openings[wider]) {
            return first;
        }
        boolean last = wider == openings.length - 1;
        Plane second = last ? first : remainder(new NodeKey(wider + 1, column, row, channel, reduction));
        Plane sum = new Plane(Math.max(first.width(), second.width()), Math.max(first.height(), second.height()));
        double share = last ? 0 : Math.log(openings[wider] / opening) / Math.log(openings[wider] / openings[wider + 1]);
        CentredPlanes.add(sum, last ? Math.pow(opening / openings[wider], 2) : 1 - share, first);
        CentredPlanes.add(sum, share, second);
        return sum;
    }

    /** The measured PSF less the traced one. */
    private Plane remainder(NodeKey node) {
        Plane known = remainders.get(node);
        if (known == null) {
            Kernel kernel = measuredAt(node);
            known = new NodeTracer(
                            calibrated,
                            parts(node.column, node.row, node.channel),
                            view.scale(),
                            openings()[node.stop],
                            node.reduction,
                            blurRadius,
                            0)
                    .draw(0, kernel.radiusX(), kernel.radiusY());
            Vectors.scale(known.samples(), -1);
            CentredPlanes.add(known, 1, kernel.plane());
            remainders.put(node, known);
        }
        return known;
    }
}
