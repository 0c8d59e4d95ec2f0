package dev.singlet.calibration.estimation;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import java.util.List;
import java.util.stream.IntStream;

/** Finds how large each node's kernel must be from where its light lies. */
final class KernelSizes {
    /**
     * A kernel reaches at most this much farther than the middle one of its neighbours. A blur grows smoothly, and a
     * node that sees little would otherwise spread noise ever wider.
     */
    private static final double STEEPEST_GROWTH = 1.25;

    private KernelSizes() {}

    /** The kernels cut or padded to {@code room} times the radius that holds this share of their light, and a rim. */
    static List<Plane> fitted(NodeGrid grid, List<Plane> kernels, double share, double room, int largestRadius) {
        List<Integer> reaches =
                Parallel.map(kernels.size(), node -> KernelMeasures.radiusHolding(kernels.get(node), share));
        return IntStream.range(0, grid.size())
                .mapToObj(node -> {
                    int[] around = IntStream.range(0, grid.size())
                            .filter(other -> Math.abs(grid.column(other) - grid.column(node)) <= 1
                                    && Math.abs(grid.row(other) - grid.row(node)) <= 1)
                            .map(reaches::get)
                            .sorted()
                            .toArray();
                    int middle = around[(around.length - 1) / 2];
                    double reach = Math.max(middle, Math.min(reaches.get(node), STEEPEST_GROWTH * middle + 1));
                    int radius = KernelPlanes.fastRadius((int) Math.min(largestRadius, room * reach + 2));
                    return KernelPlanes.withUnitSum(KernelPlanes.withRadius(kernels.get(node), radius));
                })
                .toList();
    }
}
