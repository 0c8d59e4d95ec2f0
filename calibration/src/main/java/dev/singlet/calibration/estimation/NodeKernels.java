package dev.singlet.calibration.estimation;

import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.model.PsfSample;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.targets.registration.Point;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * One channel's kernels, node after node.
 *
 * @param planes square, and each of sum 1
 * @param confidences how much detail each was measured on: 0 if it was filled in, 1 for the best
 */
public record NodeKernels(NodeGrid grid, List<Plane> planes, List<Double> confidences) {
    /** In node spacings: kernels whose distances from the axis differ by this much count as alike. */
    private static final double RING_WIDTH = 0.35;

    /** Those that lie this many ring widths farther off than the nearest measured one are passed over. */
    private static final double FARTHEST_RINGS = 2.5;

    /** A node of less confidence is not a witness for others. */
    private static final double LEAST_CONFIDENCE = 0.02;

    /** With less, a kernel is mostly its neighbours'. */
    private static final double LEAST_FOR_A_MODEL = 0.05;

    /** A kernel is stored without the rim that holds the last trace of its light. */
    private static final double LOST_LIGHT = 0.001;

    /** A pattern that reaches equally far past a frame on every side, as these kernels show it there. */
    public Plane blurred(Plane pattern, Plane frame) {
        return FieldFit.blurred(grid, planes, new LevelledShot(pattern, frame, frame));
    }

    /** For the lens model: the nodes that saw enough, each with this one channel. */
    public List<PsfSample> samples() {
        return samplesOf(List.of(this));
    }

    /** The same with every channel's kernels, which share a grid. */
    public static List<PsfSample> samplesOf(List<NodeKernels> channels) {
        NodeKernels reference = channels.get(channels.size() / 2);
        NodeGrid grid = reference.grid;
        return IntStream.range(0, grid.size())
                .filter(node -> reference.confidences.get(node) >= LEAST_FOR_A_MODEL)
                .mapToObj(node -> new PsfSample(
                        grid.fromMiddle(node).x() + grid.spanX() / 2,
                        grid.fromMiddle(node).y() + grid.spanY() / 2,
                        channels.stream().map(channel -> channel.kernel(node)).toList(),
                        Math.min(1, reference.confidences.get(node) / FieldFit.WELL_SEEN)))
                .toList();
    }

    /** A node's kernel, no larger than it needs to be. */
    public Kernel kernel(int node) {
        return KernelAlgebra.trimmed(Kernel.normalised(planes.get(node)), LOST_LIGHT);
    }

    /** The kernels of some channels, which share a grid, over the frame. */
    public static PsfField fieldOf(List<NodeKernels> channels) {
        NodeGrid grid = channels.get(0).grid;
        return new PsfField(
                (int) grid.spanX() + 1,
                (int) grid.spanY() + 1,
                grid.columns(),
                grid.rows(),
                Parallel.map(
                        grid.size() * channels.size(),
                        i -> channels.get(i % channels.size()).kernel(i / channels.size())));
    }

    public NodeKernels with(List<Plane> others) {
        return new NodeKernels(grid, others, confidences);
    }

    /**
     * What a lens that is symmetric about the frame's middle would give: at each node, the mean of the kernels that are
     * as far from the middle, turned to face the same way, and of their mirror images.
     */
    public NodeKernels symmetric() {
        return with(Parallel.map(grid.size(), this::symmetricAt));
    }

    private Plane symmetricAt(int node) {
        Point place = grid.fromMiddle(node);
        double[] rings = IntStream.range(0, grid.size())
                .mapToDouble(other -> confidences.get(other) < LEAST_CONFIDENCE
                        ? Double.POSITIVE_INFINITY
                        : Math.abs(grid.fromMiddle(other).length() - place.length()) / (RING_WIDTH * grid.spacing()))
                .toArray();
        double nearest = Arrays.stream(rings).min().orElseThrow();
        int[] witnesses = IntStream.range(0, rings.length)
                .filter(other -> rings[other] < nearest + FARTHEST_RINGS)
                .toArray();
        if (witnesses.length == 0) {
            return planes.get(node);
        }
        int radius = IntStream.of(witnesses)
                .map(other -> KernelPlanes.radius(planes.get(other)))
                .max()
                .orElseThrow();
        Plane sum = KernelPlanes.blank(radius);
        double to = Math.atan2(place.y(), place.x());
        for (int other : witnesses) {
            Point there = grid.fromMiddle(other);
            double from = Math.atan2(there.y(), there.x());
            double weight = confidences.get(other) * Math.exp(-Math.pow(rings[other] - nearest, 2) / 2);
            KernelPlanes.add(turned(planes.get(other), to - from, 1), weight, sum);
            KernelPlanes.add(turned(planes.get(other), to + from, -1), weight, sum);
        }
        return KernelAlgebra.withoutNegatives(sum).plane();
    }

    /** The kernel turned, after its y has been multiplied by 1 or -1. */
    private static Plane turned(Plane kernel, double radians, int flip) {
        int middle = KernelPlanes.radius(kernel);
        double cos = Math.cos(radians);
        double sin = Math.sin(radians);
        return OpenCv.apply(kernel, (source, result) -> {
            Mat motion = new Mat(2, 3, CvType.CV_64F);
            try {
                motion.put(
                        0,
                        0,
                        cos,
                        -sin * flip,
                        middle * (1 - cos + sin * flip),
                        sin,
                        cos * flip,
                        middle * (1 - sin - cos * flip));
                Imgproc.warpAffine(source, result, motion, source.size(), Imgproc.INTER_CUBIC);
            } finally {
                OpenCv.release(motion);
            }
        });
    }
}
