package dev.singlet.calibration.scenes;

import dev.singlet.calibration.estimation.ChannelFit;
import dev.singlet.calibration.estimation.NodeKernels;
import dev.singlet.calibration.estimation.Tally;
import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One channel's blur from scenes, relative to the stopped-down shots.
 *
 * @param tally of the held-out pixels of the whitened shots
 */
public record SceneKernels(NodeKernels kernels, Tally tally) {
    /** A node of this confidence keeps half of its own kernel, and takes half from the rest of its ring. */
    private static final double HALF_KNOWN = 0.1;

    /** Evens out the kernels as far as held-out pixels agree, and fills in the gaps by the lens's symmetry. */
    public static SceneKernels of(ChannelFit fit, Region frame) {
        double scatter = fit.smooth();
        Tally held = fit.tally(frame);
        // Whitened noise looks stronger than it is, and may hide all error. A lens's blur changes smoothly, so the
        // kernels are off by no less than they scatter.
        Tally tally =
                new Tally(held.error(), Math.max(0, Math.min(held.noise(), held.error() - scatter)), held.contrast());
        NodeKernels own = fit.nodeKernels();
        List<Plane> symmetric = own.symmetric().planes();
        List<Plane> moves = IntStream.range(0, symmetric.size())
                .mapToObj(node -> {
                    int radius = Math.max(
                            KernelPlanes.radius(symmetric.get(node)),
                            KernelPlanes.radius(own.planes().get(node)));
                    return KernelPlanes.difference(
                            KernelPlanes.withRadius(symmetric.get(node), radius),
                            own.planes().get(node));
                })
                .toList();
        List<Plane> blended = IntStream.range(0, moves.size())
                .mapToObj(node -> {
                    double kept =
                            1 / (1 + Math.pow(HALF_KNOWN / own.confidences().get(node), 2));
                    Plane kernel = Planes.affine(moves.get(node), 1 - kept, 0);
                    KernelPlanes.add(own.planes().get(node), 1, kernel);
                    return kernel;
                })
                .toList();
        return new SceneKernels(own.with(blended), tally);
    }
}
