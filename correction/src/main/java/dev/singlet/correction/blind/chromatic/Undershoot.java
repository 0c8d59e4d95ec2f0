package dev.singlet.correction.blind.chromatic;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;

/**
 * An estimate of softness takes every edge for perfectly sharp, so soft shadows make it too wide. Removing it then drives
 * the dark side of the edges that were sharp below black, where no scene lies.
 */
final class Undershoot {
    /** The Wiener filter's weight on gradients: enough that it hardly rings of itself. */
    private static final float SMOOTHNESS = 0.02f;

    /** Noise and true blacks put up to this share of the pixels below 0. */
    private static final double TOLERATED = 0.004;

    /** A kernel shrinks by this factor at a time, and at most this often. */
    private static final double SHRINK = 0.87;

    private static final int MOST_STEPS = 3;

    private Undershoot() {}

    /** The kernel, narrowed until its removal from the evidence, of one channel, stays above black. */
    static Kernel narrowed(Kernel softness, BlurEvidence evidence) {
        Kernel kernel = softness;
        for (int step = 1; step <= MOST_STEPS && share(kernel, evidence) > TOLERATED; step++) {
            kernel = KernelShapes.zoomed(softness, Math.pow(SHRINK, step), softness.radius());
        }
        return kernel;
    }

    private static double share(Kernel kernel, BlurEvidence evidence) {
        try (PeriodicGrid canvas = evidence.canvas(kernel.radius())) {
            float[] transfer = canvas.fourier().transfer(kernel.plane());
            float[] inverse = canvas.blank();
            Vectors.reciprocal(inverse, canvas.fourier().power(transfer), SMOOTHNESS, canvas.laplacian());
            Vectors.multiply(transfer, inverse);
            float[] sharp = canvas.extend(evidence.light().plane(0));
            canvas.correlate(sharp, transfer, sharp);
            double black = -2 * Math.sqrt(evidence.noise().floor());
            Plane below = Planes.map(canvas.cut(sharp), light -> light < black ? 1 : 0);
            return below.sum() / below.samples().length;
        }
    }
}
