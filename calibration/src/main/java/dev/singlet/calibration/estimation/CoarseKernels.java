package dev.singlet.calibration.estimation;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.picture.Plane;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The kernels of a survey, in pixels of the coarsest copy of a frame.
 *
 * @param grid in pixels of the full frame
 */
record CoarseKernels(FrameSizes sizes, NodeGrid grid, List<Plane> planes) {
    /** A survey has at most so many rounds, of so many sweeps each. */
    static final int MOST_ROUNDS = 6;

    static final int SWEEPS = 2;

    /** The rounds end when one leaves this share of the squared error: wider kernels would only fit noise. */
    static final double SETTLED = 0.75;

    /** Node spacings along the longer side: few, so that wide kernels are still well determined. */
    private static final int INTERVALS = 9;

    /** The first kernels' radius and the largest allowed, as shares of the longer side. */
    private static final double FIRST_RADIUS = 0.025;

    private static final double LARGEST_RADIUS = 0.1;

    /**
     * After each round a kernel gets this many times the radius that holds this share of its light. Noise that is cut off
     * at zero lays a faint floor under a wide kernel; with a larger share that floor would earn it ever more room.
     */
    private static final double ROOM = 1.4;

    private static final double MOST_LIGHT = 0.95;

    /** The share of the light that tells how wide a blur is. */
    private static final double NEARLY_ALL = 0.98;

    /** Where a survey starts. */
    static CoarseKernels narrow(FrameSizes sizes) {
        NodeGrid grid = NodeGrid.of(sizes.width(), sizes.height(), (double) sizes.longerSide() / INTERVALS);
        int radius = KernelPlanes.fastRadius((int) (FIRST_RADIUS * (sizes.longerSide() >> sizes.halvings())));
        return new CoarseKernels(sizes, grid, Collections.nCopies(grid.size(), KernelPlanes.gaussian(radius, 1)));
    }

    /** The kernels with room to grow where they need it. */
    CoarseKernels resized() {
        int largest = (int) (LARGEST_RADIUS * (sizes.longerSide() >> sizes.halvings()));
        return with(KernelSizes.fitted(grid, planes, MOST_LIGHT, ROOM, largest));
    }

    CoarseKernels with(List<Plane> others) {
        return new CoarseKernels(sizes, grid, others);
    }

    /** A fit that starts from these kernels, and may change all of each. */
    FieldFit fitTo(List<LevelledShot> evidence) {
        return new FieldFit(grid.reduced(1 << sizes.halvings()), evidence, planes, sizes.longerSide());
    }

    /** A pattern as these kernels show it in a frame of the size of {@code shot}. */
    Plane blurred(Plane pattern, Plane shot) {
        return FieldFit.blurred(grid.reduced(1 << sizes.halvings()), planes, new LevelledShot(pattern, shot, shot));
    }

    /** The radius of the typical kernel, in pixels of the full frame. */
    double usualRadius() {
        return (1 << sizes.halvings())
                * planes.stream()
                        .mapToInt(kernel -> KernelMeasures.radiusHolding(kernel, NEARLY_ALL))
                        .average()
                        .orElseThrow();
    }

    /** The kernels at the nodes of another grid. */
    List<Plane> on(NodeGrid other) {
        return IntStream.range(0, other.size())
                .mapToObj(node -> at(
                        other.column(node) * (grid.columns() - 1.0) / (other.columns() - 1),
                        other.row(node) * (grid.rows() - 1.0) / (other.rows() - 1)))
                .toList();
    }

    private Plane at(double column, double row) {
        Plane mix = KernelPlanes.blank(0);
        for (int j = (int) row; j <= Math.ceil(row); j++) {
            for (int i = (int) column; i <= Math.ceil(column); i++) {
                Plane part = planes.get(j * grid.columns() + i);
                mix = KernelPlanes.withRadius(mix, Math.max(KernelPlanes.radius(mix), KernelPlanes.radius(part)));
                KernelPlanes.add(part, (1 - Math.abs(column - i)) * (1 - Math.abs(row - j)), mix);
            }
        }
        return KernelPlanes.withUnitSum(mix);
    }
}
