package dev.singlet.correction.blind.search;

import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;

/**
 * A kernel, with what speaks for it.
 *
 * @param scale of the kernel's pixels against the photo's: 0.5 where the photo was halved
 * @param score its {@code SpectralFit} at that scale
 * @param support the best score that it has had at any scale with enough pixels to rule out chance
 * @param proven whether the photo bears it out; softness leaves no trace that could, and is never proven
 */
public record FoundKernel(Kernel kernel, double scale, double score, double support, boolean proven) {
    /** The share of the light that counts for a kernel's extent. */
    private static final double EXTENT = 0.99;

    /** With this support, a proven kernel is so surely right that no other is looked for. */
    static final double CERTAIN = 0.035;

    /** A blur that fills this much of its ellipse is softness or defocus, and no trail. */
    private static final double SOLID = 0.5;

    /** The same goes for one with a smaller RMS radius than this, in pixels. */
    private static final double NARROW_SPREAD = 3;

    /** A kernel's square leaves it room to grow by this factor and {@link #MARGIN} pixels. */
    private static final double ROOM = 1.25;

    private static final int MARGIN = 3;

    public boolean isCertain() {
        return support >= CERTAIN;
    }

    public boolean isSoftness() {
        return KernelMeasures.solidity(kernel) >= SOLID || KernelMeasures.spread(kernel) <= NARROW_SPREAD * scale;
    }

    FoundKernel asProven() {
        return new FoundKernel(kernel, scale, score, support, true);
    }

    /** Half the blur's width or height, whichever is more, in the photo's pixels. */
    public double reach() {
        return reach(kernel) / scale;
    }

    /** The same in a kernel's own pixels. */
    public static int reach(Kernel kernel) {
        return KernelMeasures.radiusHolding(KernelCleanup.midway(kernel), EXTENT);
    }

    /** The radius of a square in which to refine the kernel at a scale, given a bound in the photo's pixels. */
    public int room(double wanted, int bound) {
        return (int) Math.ceil(Math.min(wanted * bound, ROOM * wanted * reach() + MARGIN));
    }

    /** The kernel at another scale, in the middle of a square of this radius. */
    public Kernel at(double wanted, int radius) {
        Kernel middle = KernelCleanup.midway(kernel);
        if (wanted < scale) {
            // Sampling a thin trail at wider steps would break it into dots.
            Plane roomy = KernelShapes.cropped(middle, middle.radius() + 2).plane();
            middle = Kernel.normalised(OpenCv.gaussian(roomy, 0.35 * scale / wanted));
        }
        return KernelShapes.zoomed(middle, wanted / scale, radius);
    }
}
