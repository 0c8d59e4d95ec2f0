package dev.singlet.correction.blind;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** How to deblur. Start from {@link #DEFAULT}, which estimates the kernel and needs no tuning. */
public final class DeblurSettings {
    public static final DeblurSettings DEFAULT =
            new DeblurSettings(CorrectionSettings.DEFAULT, Estimator.SPARSE_EDGES, 0, List.of(), null);

    /** A shake longer than this is never the same across a photo, and the estimate would take many minutes. */
    private static final int LARGEST_KERNEL_SIZE = 255;

    private static final int SMALLEST_KERNEL_SIZE = 3;

    private final CorrectionSettings restoration;
    private final Estimator estimator;
    private final int kernelSize;
    private final List<Kernel> kernels;
    private final @Nullable Plane mask;

    private DeblurSettings(
            CorrectionSettings restoration,
            Estimator estimator,
            int kernelSize,
            List<Kernel> kernels,
            @Nullable Plane mask) {
        this.restoration = restoration;
        this.estimator = estimator;
        this.kernelSize = kernelSize;
        this.kernels = List.copyOf(kernels);
        this.mask = mask;
    }

    /** How the kernel is removed once it is known. The stochastic estimators take its seed and kind of noise too. */
    public DeblurSettings withRestoration(CorrectionSettings value) {
        return new DeblurSettings(value, estimator, kernelSize, kernels, mask);
    }

    public DeblurSettings withEstimator(Estimator value) {
        return new DeblurSettings(restoration, value, kernelSize, kernels, mask);
    }

    /** An upper bound on the side of an estimated kernel, from 3 to 255 pixels. By default it follows the photo's size. */
    public DeblurSettings withKernelSize(int pixels) {
        if (pixels < SMALLEST_KERNEL_SIZE || pixels > LARGEST_KERNEL_SIZE) {
            throw new Refusal("the kernel size is " + pixels + "; give " + SMALLEST_KERNEL_SIZE + " to "
                    + LARGEST_KERNEL_SIZE + " pixels, or scale the photo down");
        }
        return new DeblurSettings(restoration, estimator, pixels, kernels, mask);
    }

    /** The known blur, in stored pixel order: one kernel, or one for each channel. Nothing is then estimated. */
    public DeblurSettings withKernels(List<Kernel> value) {
        return new DeblurSettings(restoration, estimator, kernelSize, value, mask);
    }

    /** A plane of the photo's size, in stored pixel order. Pixels below one half are missing, and are filled in. */
    public DeblurSettings withMask(Plane value) {
        return new DeblurSettings(restoration, estimator, kernelSize, kernels, value);
    }

    CorrectionSettings restoration() {
        return restoration;
    }

    Estimator estimator() {
        return estimator;
    }

    OptionalInt kernelSize() {
        return kernelSize == 0 ? OptionalInt.empty() : OptionalInt.of(kernelSize);
    }

    List<Kernel> kernels() {
        return kernels;
    }

    Optional<Plane> mask() {
        return Optional.ofNullable(mask);
    }
}
