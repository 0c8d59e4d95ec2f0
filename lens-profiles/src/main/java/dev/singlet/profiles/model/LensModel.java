package dev.singlet.profiles.model;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.kernels.PsfShape;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.analysis.BlurFigures;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * A lens, and not just a picture of one focus: its PSFs at any focus, stop and distance. They are traced from the
 * aberrations that were fitted to the measured stops, and what the fit leaves unexplained is carried along, more smeared
 * the farther the lens is from how it was measured. At a measured state they are the measurement itself.
 *
 * <p>It may be shared between threads.
 */
public final class LensModel {
    /** Calibrated simple lenses leave about 0.03. Far above that, the fit has not found the lens. */
    private static final double POOREST_FIT = 0.25;

    /** The search grows with the square of the channels. */
    private static final int MOST_CHANNELS = 16;

    /** Enough rays to tell one blur from another, and to draw one that a solver can divide by. */
    private static final int FEW_RAYS = 3000;

    private static final int MANY_RAYS = 40_000;

    /** The light of the rays that a kernel must hold, and the pixels round them for diffraction. */
    private static final double HELD_LIGHT = 0.996;

    private static final int FRINGE = 3;

    /** Defocus moves a ray by up to its own radius, which smears the unexplained light by about this share of it. */
    private static final double SMEAR = 0.4;

    /** A smear is rounded to steps of this many pixels, so that few filters are needed. */
    private static final double SMEAR_STEP = 0.25;

    /** Dips below zero that hold less than this share of the light are simply cut off. */
    private static final double NEGLIGIBLE_DIPS = 0.004;

    private record RayKey(double opening, int rays) {}

    private record GainKey(int side, double opening, double smear) {}

    private record NodeKey(int stop, int column, int row, int channel) {}

    private final List<MeasuredStop> stops;
    private final AberrationFit fit;
    private final double blurRadius;
    private final Map<RayKey, Bundle> bundles = new ConcurrentHashMap<>();
    private final Map<GainKey, float[]> gains = new ConcurrentHashMap<>();
    private final Map<NodeKey, Plane> remainders = new ConcurrentHashMap<>();

    private LensModel(List<MeasuredStop> stops, AberrationFit fit, double blurRadius) {
        this.stops = stops;
        this.fit = fit;
        this.blurRadius = blurRadius;
    }

    /** The model of stops that run from wide to narrow and share one frame; empty if no lens explains their PSFs. */
    public static Optional<LensModel> of(List<MeasuredStop> stops) {
        PsfField wide = stops.get(0).psfs();
        if (wide.channels() > MOST_CHANNELS) {
            return Optional.empty();
        }
        double radius = typicalRadius(wide);
        AberrationFit fit = AberrationFit.of(stops, radius);
        return fit.misfit() <= POOREST_FIT ? Optional.of(new LensModel(stops, fit, radius)) : Optional.empty();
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
        return stops.stream()
                .mapToDouble(stop -> stops.get(0).fNumber() / stop.fNumber())
                .toArray();
    }

    /** See {@link #typicalRadius}; at the widest stop. */
    public double blurRadius() {
        return blurRadius;
    }

    /** What the aberrations leave unexplained, as a share of the transfer functions' RMS. */
    public double misfit() {
        return fit.misfit();
    }

    Aberrations aberrations() {
        return fit.lens();
    }

    /** The defocus that the lens's curved and tilted field adds at a place, in the sense of {@link LensState}. */
    public double fieldDefocus(double x, double y) {
        return fit.lens().farSign() * fit.lens().fieldDefocus(FieldPoint.at(measured(), x, y, 0));
    }

    /** The contrast that diffraction and the sensor leave of a {@link Spot}, at a frequency. */
    public double contrast(double cyclesPerPixel, double opening) {
        return fit.lens().contrast(cyclesPerPixel, opening);
    }

    /** A few thousand rays from a node. */
    public Spot spot(LensState state, int column, int row, int channel) {
        return spot(state, column, row, channel, FEW_RAYS);
    }

    private Spot spot(LensState state, int column, int row, int channel, int rays) {
        if (bundles.size() > 8) {
            bundles.keySet().removeIf(key -> key.opening != state.opening() && key.opening != 1);
        }
        Bundle bundle = bundles.computeIfAbsent(
                new RayKey(state.opening(), rays),
                key -> new Bundle(key.opening, key.rays, Pupil.isShaped(fit.lens())));
        FieldPoint place =
                FieldPoint.at(measured(), measured().nodeX(column), measured().nodeY(row), channel);
        double comaUnit = Math.hypot(measured().width(), measured().height())
                / 2
                / Math.pow(4 * stops.get(0).fNumber(), 2);
        return new Spot(
                fit.lens().at(state, comaUnit), bundle, place, fit.lens().farSign());
    }

    /** Like {@link Spot#draw}, for the light that the aberrations leave unexplained at an opening. It sums to about 0. */
    public void drawRemainder(
            double opening, int column, int row, int channel, double cellPixels, int side, float[] grid) {
        Arrays.fill(grid, 0);
        double[] shares = remainderShares(opening);
        for (int stop = 0; stop < shares.length; stop++) {
            Plane rest = shares[stop] > 0 ? remainder(new NodeKey(stop, column, row, channel)) : new Plane(1, 1);
            int radius = rest.width() / 2;
            int[] cells = IntStream.rangeClosed(-radius, radius)
                    .map(offset -> Math.floorMod((int) Math.rint(offset / cellPixels), side))
                    .toArray();
            for (int y = 0; y < cells.length; y++) {
                for (int x = 0; x < cells.length; x++) {
                    grid[cells[y] * side + cells[x]] += (float) shares[stop] * rest.at(x, y);
                }
            }
        }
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
        double[] openings = openings();
        Spot spot = null;
        List<Kernel> psfs = new ArrayList<>();
        for (double more : defocusPixels) {
            LensState moved = state.withDefocus(state.defocusPixels() + more);
            int same = IntStream.range(0, openings.length)
                    .filter(i -> moved.equals(LensState.CALIBRATED.withOpening(openings[i])))
                    .findFirst()
                    .orElse(-1);
            if (same >= 0) {
                psfs.add(measuredAt(new NodeKey(same, column, row, channel)));
            } else {
                spot = spot == null ? spot(state, column, row, channel, MANY_RAYS) : spot;
                psfs.add(psf(spot, more, moved, column, row, channel));
            }
        }
        return psfs;
    }

    /**
     * The same in the pixels of the frame reduced by a power of two, as {@link PsfFields#halved} has them. The state and
     * the defocus still count in the whole frame's pixels.
     */
    public List<Kernel> psfs(LensState state, double[] defocusPixels, int column, int row, int channel, int reduction) {
        PsfField all = PsfField.uniform(1, 1, psfs(state, defocusPixels, column, row, channel));
        for (int done = 1; done < reduction; done *= 2) {
            all = PsfFields.halved(all);
        }
        return all.kernels();
    }

    /**
     * What a lens with this one's pupil and no aberrations draws of a point at a node, in the pixels of the frame reduced
     * by a power of two. The defocus is that of {@link LensState}; at 0 this is the identity.
     */
    public Kernel perfect(double opening, double defocusPixels, int column, int row, int reduction) {
        double radius = Math.abs(opening * defocusPixels / reduction);
        int half = (int) (radius + 0.5);
        Plane disc = new Plane(2 * half + 1, 2 * half + 1);
        for (int y = -half; y <= half; y++) {
            for (int x = -half; x <= half; x++) {
                disc.set(x + half, y + half, (float) Math.max(0, Math.min(1, radius + 0.5 - Math.hypot(x, y))));
            }
        }
        return Kernel.normalised(disc);
    }

    /** How far the PSFs of a state may be off besides the measurement's own error, in the unit of {@link LensBlur#modelError}. */
    public double error(LensState state) {
        return 0.2 * misfit() * Math.min(1, distanceFromMeasured(state) / blurRadius);
    }

    private Kernel measuredAt(NodeKey node) {
        PsfField psfs = stops.get(node.stop).psfs();
        return psfs.columns() == measured().columns()
                        && psfs.rows() == measured().rows()
                ? psfs.node(node.column, node.row, node.channel)
                : psfs.at(measured().nodeX(node.column), measured().nodeY(node.row), node.channel);
    }

    private Kernel psf(Spot spot, double more, LensState state, int column, int row, int channel) {
        int nearest = nearestStop(state.opening());
        int radius = Math.max(
                measuredAt(new NodeKey(nearest, column, row, channel)).radius(),
                FRINGE + spot.radiusHolding(HELD_LIGHT, more, Limits.KERNEL_SIDE / 2 - FRINGE - 1));
        int side = Fourier.fastSize(2 * radius + 8);
        try (Fourier fourier = new Fourier(side, side)) {
            float[] spectrum = traced(spot, more, state.opening(), fourier);
            double[] shares = remainderShares(state.opening());
            float[] smear = gain(fourier, 0, smear(state));
            for (int stop = 0; stop < shares.length; stop++) {
                if (shares[stop] > 0) {
                    float[] carried = fourier.transfer(remainder(new NodeKey(stop, column, row, channel)));
                    Vectors.scale(carried, (float) shares[stop]);
                    Vectors.addProduct(spectrum, carried, smear);
                }
            }
            fourier.inverse(spectrum, spectrum);
            Plane psf = fourier.aroundOrigin(spectrum, radius);
            Plane positive = psf.copy();
            Vectors.lift(positive.samples(), 0);
            return KernelAlgebra.trimmed(
                    positive.sum() - psf.sum() < NEGLIGIBLE_DIPS
                            ? Kernel.normalised(psf)
                            : KernelAlgebra.withoutNegatives(psf),
                    (1 - HELD_LIGHT) / 4);
        }
    }

    private float[] traced(Spot spot, double more, double opening, Fourier fourier) {
        float[] spectrum = new float[fourier.width() * fourier.height()];
        spot.draw(more, 1, fourier.width(), spectrum);
        fourier.forward(spectrum, spectrum);
        Vectors.multiply(spectrum, gain(fourier, opening, 0));
        return spectrum;
    }

    /** The contrast at an opening, or for an opening of 0 a Gaussian smear. */
    private float[] gain(Fourier fourier, double opening, double smear) {
        if (gains.size() > 400) {
            gains.clear();
        }
        return gains.computeIfAbsent(
                new GainKey(fourier.width(), opening, smear),
                key -> fourier.gain((fx, fy) -> opening > 0
                        ? contrast(Math.sqrt(fx * fx + fy * fy), opening)
                        : Math.exp(-2 * Math.PI * Math.PI * smear * smear * (fx * fx + fy * fy))));
    }

    private int nearestStop(double opening) {
        double[] openings = openings();
        return IntStream.range(0, openings.length)
                .boxed()
                .min(Comparator.comparingDouble(i -> Math.abs(Math.log(openings[i] / opening))))
                .orElseThrow();
    }

    /** How far a state is from the nearest measured one: about the distance in pixels by which its rays have moved. */
    public double distanceFromMeasured(LensState state) {
        double stopped = state.opening() - openings()[nearestStop(state.opening())];
        return Math.hypot(
                state.opening() * state.defocusPixels(),
                blurRadius * Math.hypot(stopped, state.opening() * (state.extension() - 1)));
    }

    /** The σ in pixels by which the unexplained light is smeared in a state. */
    public double smear(LensState state) {
        double smear = SMEAR * distanceFromMeasured(state);
        double step = SMEAR_STEP * Math.max(1, Integer.highestOneBit((int) smear));
        return step * Math.round(smear / step);
    }

    /** Between two stops their remainders are cross-faded; beyond the last, it goes with the rays that made it. */
    private double[] remainderShares(double opening) {
        double[] openings = openings();
        double[] shares = new double[openings.length];
        int narrower = (int)
                Arrays.stream(openings).filter(measured -> measured >= opening).count();
        if (narrower == 0 || narrower == openings.length) {
            int last = Math.max(0, narrower - 1);
            shares[last] = Math.min(1, Math.pow(opening / openings[last], 2));
        } else {
            shares[narrower] =
                    Math.log(openings[narrower - 1] / opening) / Math.log(openings[narrower - 1] / openings[narrower]);
            shares[narrower - 1] = 1 - shares[narrower];
        }
        return shares;
    }

    /** The measured PSF less the traced one. */
    private Plane remainder(NodeKey node) {
        Plane known = remainders.get(node);
        if (known != null) {
            return known;
        }
        Kernel kernel = measuredAt(node);
        double opening = openings()[node.stop];
        Spot spot = spot(LensState.CALIBRATED.withOpening(opening), node.column, node.row, node.channel, MANY_RAYS);
        int side = Fourier.fastSize(2 * kernel.radius() + 8);
        try (Fourier fourier = new Fourier(side, side)) {
            float[] traced = traced(spot, 0, opening, fourier);
            fourier.inverse(traced, traced);
            Plane remainder = KernelShapes.cropped(kernel, kernel.radius()).plane();
            Vectors.add(
                    remainder.samples(),
                    -1,
                    fourier.aroundOrigin(traced, kernel.radius()).samples());
            remainders.put(node, remainder);
            return remainder;
        }
    }
}
