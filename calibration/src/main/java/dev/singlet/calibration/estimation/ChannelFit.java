package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One channel's kernels at full size, and what they leave unexplained. */
public final class ChannelFit {

    /** Gaussians of these widths mix to any broad change of a kernel. */
    private static final double[] ADJUSTED_PIXELS = {0.6, 1.2, 2.4, 4.8};

    private final NodeGrid grid;
    private final List<LevelledShot> evidence;
    private final List<HeldOut> heldOut;
    private final FieldFit fit;
    private final int badSamples;

    ChannelFit(NodeGrid grid, List<LevelledShot> evidence, List<HeldOut> heldOut, FieldFit fit, int badSamples) {
        this.grid = grid;
        this.evidence = evidence;
        this.heldOut = heldOut;
        this.fit = fit;
        this.badSamples = badSamples;
    }

    /** How many samples the fit itself found to be bad, and left out. */
    public int badSamples() {
        return badSamples;
    }

    /**
     * Moves every kernel towards what its neighbours predict, by the share that best explains the held-out pixels.
     *
     * @return how far the kernels still lie from that prediction: the sum of squares of its effect on those pixels
     */
    public double smooth() {
        List<Plane> moves = Parallel.map(grid.size(), fit::towardsNeighbours);
        List<Plane> effects = effects(moves);
        double gained = 0;
        double spent = Double.MIN_NORMAL;
        for (int i = 0; i < effects.size(); i++) {
            gained += Planes.dot(
                    effects.get(i), fit.residuals().get(i), heldOut.get(i).weight());
            spent += Planes.dot(effects.get(i), effects.get(i), heldOut.get(i).weight());
        }
        double share = Math.max(0, Math.min(1, gained / spent));
        fit.move(moves, effects, share);
        return (1 - share) * (1 - share) * spent;
    }

    private List<Plane> effects(List<Plane> moves) {
        return evidence.stream().map(one -> FieldFit.blurred(grid, moves, one)).toList();
    }

    /** The kernels with what each rests on. */
    public NodeKernels nodeKernels() {
        return new NodeKernels(
                grid,
                fit.tidyKernels(),
                IntStream.range(0, grid.size()).mapToObj(fit::confidence).toList());
    }

    /** How well the kernels predict the held-out pixels of a region. */
    public Tally tally(Region region) {
        return IntStream.range(0, heldOut.size())
                .mapToObj(i -> heldOut.get(i).tally(fit.residuals().get(i), region))
                .reduce(Tally.NONE, Tally::plus);
    }

    /** The variance of the sensor's noise in the first view, on the pattern's scale. */
    public double noiseVariance() {
        HeldOut first = heldOut.get(0);
        return first.tally(residual(), Planes.bounds(residual())).noise()
                / (Double.MIN_NORMAL + first.weight().sum());
    }

    /** The first view's shot minus the model, on the pattern's scale. */
    public Plane residual() {
        return fit.residuals().get(0);
    }

    /** How far changes to the first view's pattern, NaN where it is unknown, explain what no other kernels would. */
    public Regression explainedBy(List<Plane> changes) {
        LevelledShot first = evidence.get(0);
        List<Plane> effects = changes.stream()
                .map(change -> new LevelledShot(
                        Planes.map(change, value -> Double.isNaN(value) ? 0 : value), first.shot(), first.weight()))
                .map(change -> FieldFit.blurred(grid, fit.kernels(), change))
                .toList();
        Plane model = Planes.combine(first.shot(), residual(), (shot, left) -> shot - left);
        return Regression.of(residual(), effects, adjustments(model), first.weight());
    }

    /** What a new fit changes in a model by itself: its level, its contrast and the width of its blur. */
    public static List<Plane> adjustments(Plane model) {
        return Stream.concat(
                        Stream.of(Planes.affine(model, 0, 1), model),
                        DoubleStream.of(ADJUSTED_PIXELS).mapToObj(sigma -> OpenCv.gaussian(model, sigma)))
                .toList();
    }
}
