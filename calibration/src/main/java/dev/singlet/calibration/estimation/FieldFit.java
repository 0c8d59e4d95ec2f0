package dev.singlet.calibration.estimation;

import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Fits all of a channel's kernels together to shot = Σ psf_k * (tent_k · pattern), at one resolution. A sweep improves
 * each kernel in turn against the residual that all of them leave, so neither the halo from the next patch nor the
 * change of the blur within a patch is mistaken for part of a PSF.
 */
final class FieldFit {
    /** A node that sees less than this share of what the best ones see is filled in from its neighbours. */
    private static final double LEAST_CONFIDENCE = 0.01;

    /** From this confidence on, a node can measure the contrast as well as its kernel. */
    static final double WELL_SEEN = 0.5;

    /**
     * For each batch of the first sweep, the factor on its curvature. Kernels start out wrong in the same way as their
     * neighbours; with these factors each batch corrects its own part of such an error, and not theirs too.
     */
    private static final double[] CAUTION = {9 / 4.0, 2, 5 / 4.0, 1};

    /**
     * The neighbours' prediction counts this much against the data of a node that sees all it could. That decides
     * little in the middle of the sheet, and most in its corners and gaps.
     */
    private static final double PULL = 0.03;

    /** Sums over a node's pixels take about this many each way: as good as all. */
    private static final int SUMMED_PIXELS = 48;

    private final NodeGrid grid;
    private final List<LevelledShot> evidence;
    private final List<Plane> kernels;
    private final List<Plane> cores;
    private final List<Plane> residuals;
    private final List<KernelProblem> problems;
    private final double[] confidence;
    private final double fullCurvature;
    private final Trend trend;
    private boolean swept;

    /** A change to a kernel and to the prediction of each shot, and the share of it to make. */
    private record Change(Plane kernel, List<Spread> spreads, float share) {}

    /**
     * @param start kernels of {@linkplain KernelPlanes#fastRadius fast} radii, which they keep
     * @param coreRadius only this much of each kernel is fitted; the wings beyond it stay as they are
     */
    FieldFit(NodeGrid grid, List<LevelledShot> evidence, List<Plane> start, int coreRadius) {
        this.grid = grid;
        this.evidence = evidence;
        kernels = start.stream().map(Plane::copy).toList();
        cores = start.stream()
                .map(kernel -> KernelPlanes.core(kernel, KernelPlanes.fastRadius(coreRadius))
                        .copy())
                .toList();
        residuals = evidence.stream().map(one -> one.shot().copy()).toList();
        KernelProblem[] prepared = new KernelProblem[grid.size()];
        for (int[] nodes : grid.groups(node -> true)) {
            subtract(Parallel.map(nodes.length, i -> prepare(nodes[i], prepared)), i -> 1);
        }
        problems = List.of(prepared);
        confidence =
                problems.stream().mapToDouble(KernelProblem::typicalCurvature).toArray();
        fullCurvature = Arrays.stream(confidence).max().orElseThrow();
        Arrays.setAll(confidence, node -> {
            double share = confidence[node] / fullCurvature;
            return share < LEAST_CONFIDENCE ? 0 : share;
        });
        trend = new Trend(grid, confidence);
    }

    /** Σ kernel_k * (tent_k · pattern) over the frame of the shot. Kernels may be of any sign and radius. */
    static Plane blurred(NodeGrid grid, List<Plane> kernels, LevelledShot evidence) {
        Plane sum = new Plane(evidence.shot().width(), evidence.shot().height());
        for (int[] nodes : grid.groups(node -> true)) {
            List<Spread> spreads = Parallel.map(nodes.length, i -> {
                Plane kernel = kernels.get(nodes[i]);
                try (NodeWindow window = new NodeWindow(grid, nodes[i], KernelPlanes.radius(kernel), evidence)) {
                    return window.apply(kernel);
                }
            });
            Spread.addAll(spreads, i -> 1, sum);
        }
        return sum;
    }

    private List<Spread> prepare(int node, KernelProblem[] prepared) {
        int radius = KernelPlanes.radius(kernels.get(node));
        int coreRadius = KernelPlanes.radius(cores.get(node));
        Plane autocorrelation = KernelPlanes.blank(2 * coreRadius);
        List<Spread> spreads = new ArrayList<>();
        for (LevelledShot one : evidence) {
            try (NodeWindow window = new NodeWindow(grid, node, radius, one)) {
                spreads.add(window.apply(kernels.get(node)));
                KernelPlanes.add(
                        window.autocorrelation(coreRadius, DetailWeights.USUAL),
                        seenShare(node, radius, one),
                        autocorrelation);
            }
        }
        prepared[node] = new KernelProblem(autocorrelation);
        return spreads;
    }

    /** The mean weight of the pixels that the node's pattern falls on. */
    private double seenShare(int node, int radius, LevelledShot one) {
        Region support = grid.support(node, Math.min(radius, one.margin()));
        Region frame = new Region(0, 0, one.shot().width(), one.shot().height());
        return tentSum(node, support.within(frame), (x, y) -> one.weight().at(x, y) * energy(one, x, y))
                / (Double.MIN_NORMAL + tentSum(node, support, (x, y) -> energy(one, x, y)));
    }

    private static float energy(LevelledShot one, int x, int y) {
        float value = one.pattern().at(x + one.margin(), y + one.margin());
        return value * value;
    }

    private double variance(int node) {
        double squares = 0;
        double weights = Double.MIN_NORMAL;
        for (int i = 0; i < evidence.size(); i++) {
            Plane weight = evidence.get(i).weight();
            Plane residual = residuals.get(i);
            Region support = grid.support(node, 0);
            squares += tentSum(node, support, (x, y) -> weight.at(x, y) * residual.at(x, y) * residual.at(x, y));
            weights += tentSum(node, support, (x, y) -> Math.min(1, weight.at(x, y)));
        }
        return squares / weights;
    }

    private interface PixelValue {
        float at(int x, int y);
    }

    private double tentSum(int node, Region region, PixelValue value) {
        float[] tentX = grid.tentX(node, region);
        float[] tentY = grid.tentY(node, region);
        // An odd stride is in step with no Bayer pattern.
        int stride = Math.max(2, (int) (2 * grid.spacing() / SUMMED_PIXELS)) | 1;
        double sum = 0;
        for (int y = 0; y < region.height(); y += stride) {
            for (int x = 0; x < region.width(); x += stride) {
                float tent = tentX[x] * tentY[y];
                sum += tent * tent * value.at(region.x() + x, region.y() + y);
            }
        }
        return sum;
    }

    /** Improves every kernel once. Without {@code fixedSum} a kernel's sum is free, and measures the contrast. */
    void sweep(boolean fixedSum) {
        sweep(fixedSum, CAUTION.length);
    }

    /** Improves the half of the kernels that the last sweep did first, whose neighbours have all changed since. */
    void halfSweep() {
        sweep(true, CAUTION.length / 2);
    }

    private void sweep(boolean fixedSum, int batches) {
        for (int turn = 0; turn < batches; turn++) {
            int batch = turn;
            double caution = !swept ? CAUTION[turn] : 1;
            for (int[] nodes : grid.groups(node -> grid.batch(node) == batch)) {
                List<Change> changes = Parallel.map(
                        nodes.length, i -> improve(nodes[i], caution, fixedSum || confidence[nodes[i]] < WELL_SEEN));
                for (int i = 0; i < nodes.length; i++) {
                    change(nodes[i], changes.get(i).kernel(), changes.get(i).share());
                }
                subtract(
                        changes.stream().map(Change::spreads).toList(),
                        i -> changes.get(i).share());
            }
        }
        swept = true;
    }

    private Change improve(int node, double caution, boolean fixedSum) {
        Plane kernel = cores.get(node);
        List<NodeWindow> windows = new ArrayList<>();
        try {
            for (LevelledShot one : evidence) {
                windows.add(new NodeWindow(grid, node, KernelPlanes.radius(kernel), one));
            }
            KernelProblem.Step step = search(node, windows, caution, fixedSum);
            Plane change = KernelPlanes.difference(step.kernel(), kernel);
            List<Spread> spreads =
                    windows.stream().map(window -> window.apply(change)).toList();
            double energy = 0;
            for (int i = 0; i < spreads.size(); i++) {
                energy += spreads.get(i).energy(evidence.get(i).weight());
            }
            // Where the true curvature is above the assumed one, a whole step would overshoot.
            float share = energy > step.expectedEnergy() ? (float) (step.expectedEnergy() / energy) : 1;
            return new Change(change, spreads, share);
        } finally {
            windows.forEach(NodeWindow::close);
        }
    }

    private KernelProblem.Step search(int node, List<NodeWindow> windows, double caution, boolean fixedSum) {
        Plane expected = expectedCore(node);
        if (confidence[node] == 0) {
            return new KernelProblem.Step(
                    KernelPlanes.projected(expected, cores.get(node).sum()), Double.POSITIVE_INFINITY);
        }
        Plane descent = KernelPlanes.blank(KernelPlanes.radius(expected));
        for (int i = 0; i < windows.size(); i++) {
            KernelPlanes.add(
                    windows.get(i).adjoint(residuals.get(i), evidence.get(i).weight(), DetailWeights.USUAL),
                    1,
                    descent);
        }
        KernelProblem.Start start = new KernelProblem.Start(
                cores.get(node),
                descent,
                expected,
                PULL * fullCurvature,
                PULL / confidence[node],
                variance(node),
                caution);
        return problems.get(node).solve(start, fixedSum);
    }

    /** The core that would make the node's kernel what its neighbours predict. */
    private Plane expectedCore(int node) {
        Plane core = cores.get(node);
        Plane expected = trend.at(node, kernels, KernelPlanes.radius(core));
        KernelPlanes.add(kernels.get(node), -1, expected);
        KernelPlanes.add(core, 1, expected);
        return expected;
    }

    private void change(int node, Plane change, double share) {
        KernelPlanes.add(change, share, kernels.get(node));
        KernelPlanes.add(change, share, cores.get(node));
    }

    /** Takes a share of each node's spreads, one for each shot, off the residuals. */
    private void subtract(List<List<Spread>> spreads, IntToDoubleFunction shares) {
        for (int i = 0; i < residuals.size(); i++) {
            int shot = i;
            Spread.addAll(
                    spreads.stream().map(node -> node.get(shot)).toList(),
                    node -> -shares.applyAsDouble(node),
                    residuals.get(shot));
        }
    }

    /** The next sweep changes these planes. */
    List<Plane> kernels() {
        return kernels;
    }

    /** Copies of the kernels with {@linkplain Wings tidy wings}. */
    List<Plane> tidyKernels() {
        return Parallel.map(grid.size(), node -> Wings.tidied(kernels.get(node), confidence[node]));
    }

    /** Shot minus model, for each piece of evidence. The next sweep changes these planes. */
    List<Plane> residuals() {
        return residuals;
    }

    /** How much of the pattern the node sees: 0 if it was filled in, 1 for the best. */
    double confidence(int node) {
        return confidence[node];
    }

    /** The change that would make a node's kernel what its neighbours predict. */
    Plane towardsNeighbours(int node) {
        Plane core = cores.get(node);
        return KernelPlanes.difference(KernelPlanes.projected(expectedCore(node), core.sum()), core);
    }

    /** Makes a share of these changes to the kernels, given the effect that they all have on each shot. */
    void move(List<Plane> changes, List<Plane> effects, double share) {
        for (int node = 0; node < grid.size(); node++) {
            change(node, changes.get(node), share);
        }
        for (int i = 0; i < effects.size(); i++) {
            Vectors.add(
                    residuals.get(i).samples(), (float) -share, effects.get(i).samples());
        }
    }
}
