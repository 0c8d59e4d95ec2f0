package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.PsfShape;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.reshaping.Rescaling;
import java.util.List;

/** Makes the PSF of an aperture from those of others by changing their size, without a model of the lens. */
public final class StopMorph {
    private static final double TRIMMED_SHARE = 1e-4;

    private final Kernel wide;
    private final Kernel narrow;
    private final PsfShape wideShape;
    private final PsfShape narrowShape;

    /** The narrow stop's blur is this many times the size of the wide one's. */
    private final double ratio;

    StopMorph(Kernel wide, Kernel narrow) {
        this.wide = wide;
        this.narrow = narrow;
        wideShape = new PsfShape(wide);
        narrowShape = new PsfShape(narrow);
        ratio = narrowShape.meanRadius() / wideShape.meanRadius();
    }

    /** Both PSFs, brought to the size and place this share of the way from the wide to the narrow one, and mixed. */
    Kernel at(double share) {
        return KernelAlgebra.trimmed(
                Kernel.normalised(KernelAlgebra.sum(bothAt(share), 1 - share, share)), TRIMMED_SHARE);
    }

    /** How far the two still differ once they have the same size. */
    double unlikeness() {
        List<Kernel> both = bothAt(0.5);
        return BlurDifference.between(both.get(0), both.get(1));
    }

    private List<Kernel> bothAt(double share) {
        double x = wideShape.centroidX() + share * (narrowShape.centroidX() - wideShape.centroidX());
        double y = wideShape.centroidY() + share * (narrowShape.centroidY() - wideShape.centroidY());
        return List.of(
                scaled(wide, wideShape, Math.pow(ratio, share), x, y),
                scaled(narrow, narrowShape, Math.pow(ratio, share - 1), x, y));
    }

    /** The PSF scaled about its centroid, which stays: lateral colour does not change with the aperture. */
    public static Kernel scaled(Kernel kernel, double scale) {
        PsfShape shape = new PsfShape(kernel);
        return scaled(kernel, shape, scale, shape.centroidX(), shape.centroidY());
    }

    private static Kernel scaled(Kernel kernel, PsfShape shape, double scale, double toX, double toY) {
        return Rescaling.of(kernel, scale, toX - scale * shape.centroidX(), toY - scale * shape.centroidY());
    }
}
