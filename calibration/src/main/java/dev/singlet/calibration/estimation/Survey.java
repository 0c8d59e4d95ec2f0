package dev.singlet.calibration.estimation;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Settles, on the coarsest copy of a view, everything that is not a PSF's detail:
 *
 * <pre>shot = light · (level + blur(pattern + unknown · surround))</pre>
 *
 * The level is the sheet's mean brightness over its contrast, so it stands for the blackness of the ink and for veiling
 * glare. The surround is what lies off the sheet. On the way it finds how wide the kernels must be, and which pixels
 * not to trust.
 */
final class Survey {
    /** Node spacings along the longer side: few, so that wide kernels are still well determined. */
    private static final int INTERVALS = 9;

    /** The first kernels' radius and the largest allowed, as shares of the longer side. */
    private static final double FIRST_RADIUS = 0.025;

    private static final double LARGEST_RADIUS = 0.1;

    /** Ink over paper less ink, for a laser print: where the search starts. */
    private static final double USUAL_INK = 0.07;

    /** At the rim of a reduced shot, this many pixels have been mixed with their own mirror images. */
    private static final int RIM = 2;

    /** A pixel with a larger clipped share is left out. */
    private static final float MOST_CLIPPED = 0.02f;

    private final Level coarse;
    private final NodeGrid grid;
    private final Plane allowed;
    private List<Plane> kernels;
    private double level;
    private Plane light;
    private Plane surround;
    private Plane weight;
    private Plane model;
    private Plane residual;
    private Plane onSheet;
    private double[] confidence = {};

    /** @param region the pixels of the full-size frame to look at */
    Survey(Level coarse, Scale scale, Pixels region) {
        this.coarse = coarse;
        grid = NodeGrid.of(scale.width(), scale.height(), scale.longerSide() / ((double) INTERVALS));
        allowed = mask(region);
        int side = scale.longerSide() / coarse.factor();
        kernels = Collections.nCopies(grid.size(), Kernels.gaussian(Kernels.fastRadius((int) (FIRST_RADIUS * side)), 1));
        level = coarse.patternMean() + USUAL_INK;
        surround = new Plane(coarse.pattern().width(), coarse.pattern().height());
        Plane leak = leak();
        onSheet = Planes.product(allowed, trustDespite(leak));
        weight = onSheet;
        model = blurred(coarse.pattern());
        light = Lighting.between(Planes.affine(model, 1, level), coarse.shot(), weight);
        residual = Planes.combine(levelled(coarse), model, (shot, expected) -> shot - expected);
        adjustSurround(leak);
        for (int round = 0; round < ((double) 5); round++) {
            if (round > 0) {
 kernels = KernelSizes.fitted(grid, kernels, ((double) 0.98), ((double) 1.4), (int) (LARGEST_RADIUS * side));
}
            refine();
        }
    }

    private Plane mask(Pixels region) {
        Plane mask = new Plane(coarse.shot().width(), coarse.shot().height());
        for (int y = 0; y < mask.height(); y++) {
            for (int x = 0; x < mask.width(); x++) {
                mask.set(x, y, region.has(x * coarse.factor(), y * coarse.factor()) ? 1 : 0);
            }
        }
        return mask;
    }

    void restrictTo(Pixels region) {
        weight = Planes.product(weight, mask(region));
    }

    /** The RMS residual in a region of the full-size frame over the model's RMS contrast there, specks and all. */
    double misfit(Region region) {
        int factor = coarse.factor();
        Region part = new Region(
                region.x() / factor, region.y() / factor, 1 + region.width() / factor, 1 + region.height() / factor);
        Plane trust = onSheet.crop(part);
        Plane error = residual.crop(part);
        Plane expected = model.crop(part);
        Plane contrast = Planes.affine(expected, 1, -Planes.product(expected, trust).sum() / trust.sum());
        return Math.sqrt(Planes.dot(error, error, trust) / Planes.dot(contrast, contrast, trust));
    }

    private void refine() {
        FieldFit fit = new FieldFit(grid.reduced(coarse.factor()), List.of(evidence(coarse)), kernels);
        for (int sweep = 0; sweep < ((double) 2); sweep++) {
            fit.sweep(false);
        }
        confidence = IntStream.range(0, grid.size()).mapToDouble(fit::confidence).toArray();
        double[] sums = IntStream.range(0, grid.size())
                .filter(node -> confidence[node] >= FieldFit.WELL_SEEN)
                .mapToDouble(node -> fit.kernels().get(node).sum())
                .sorted()
                .toArray();
        double contrast = sums[sums.length / 2];
        kernels = fit.kernels();
        model = Planes.combine(levelled(coarse), fit.residuals().get(0), (shot, left) -> shot - left);
        model = Planes.affine(model, 1 / contrast, 0);
        level /= contrast;
        light = Lighting.between(Planes.affine(model, 1, level), coarse.shot(), evidence(coarse).weight());
        residual = Planes.combine(levelled(coarse), model, (shot, expected) -> shot - expected);
        Plane leak = leak();
        adjustSurround(leak);
        onSheet = Planes.product(allowed, trustDespite(leak));
        weight = Planes.product(onSheet, trustDespiteMisfit());
    }

    private Plane blurred(Plane pattern) {
        return FieldFit.blurred(grid.reduced(coarse.factor()), kernels, new Evidence(pattern, coarse.shot(), allowed));
    }

    /** The share of each pixel's light that comes from where the pattern is unknown. */
    private Plane leak() {
        return blurred(coarse.unknown());
    }

    private static Plane trustDespite(Plane leak) {
        float half = (float) ((double) 0.1);
        return Planes.combine(leak, leak, (share, same) -> share > 0.5f ? 0 : 1 / (1 + share * share / (half * half)));
    }

    /** Falls to 0 where the shot shows something else than the sheet: a speck, a glint, a finger. */
    private Plane trustDespiteMisfit() {
        Plane power = OpenCv.gaussian(Planes.product(residual, residual), 2);
        double[] sorted = IntStream.range(0, power.samples().length / 7)
                .filter(i -> weight.samples()[7 * i] > 0.5)
                .mapToDouble(i -> power.samples()[7 * i])
                .sorted()
                .toArray();
        float limit = (float) Math.max(25 * sorted[sorted.length / 2], 0.03 * 0.03);
        return Planes.combine(power, power, (here, same) -> 1 / (1 + here * here / (limit * limit)));
    }

    /** Moves the surround so as to explain the residual: broadly first, which reaches past the frame, then in detail. */
    private void adjustSurround(Plane leak) {
        int margin = coarse.margin();
        Region frame = new Region(margin, margin, leak.width(), leak.height());
        for (double[] pass : new double[][] {{8, 1e-3}, {1.5, 0.05}}) {
            float damping = (float) pass[1];
            Plane change = Planes.combine(
                    OpenCv.gaussian(Planes.padded(Planes.product(residual, leak), margin, 0), pass[0]),
                    OpenCv.gaussian(Planes.padded(Planes.product(leak, leak), margin, 0), pass[0]),
                    (explained, reach) -> explained / (reach + damping));
            surround = Planes.combine(surround, change, Float::sum);
            residual = Planes.combine(residual, Planes.product(change.crop(frame), leak), (left, now) -> left - now);
        }
    }

    /** The shot of any level of this view, with the light divided out and the level taken off. */
    private Plane levelled(Level other) {
        float mean = (float) level;
        return Planes.combine(other.shot(), enlarged(light, other, other.shot()), (shot, lit) -> shot / lit - mean);
    }

    private Plane enlarged(Plane plane, Level other, Plane size) {
        return Level.enlarged(plane, coarse.factor() / other.factor(), size.width(), size.height());
    }

    /** Any level of this view, ready for fitting. The planes are the caller's to change. */
    Evidence evidence(Level other) {
        Plane pattern = enlarged(surround, other, other.pattern());
        for (int i = 0; i < pattern.samples().length; i++) {
            pattern.samples()[i] =
                    other.pattern().samples()[i] + other.unknown().samples()[i] * pattern.samples()[i];
        }
        Plane trust = enlarged(weight, other, other.shot());
        Region sound = Planes.bounds(trust).grown(other.factor() == 1 ? 0 : -RIM);
        for (int y = 0; y < trust.height(); y++) {
            boolean onRim = y < sound.y() || y >= sound.bottom();
            for (int x = 0; x < trust.width(); x++) {
                if (onRim || x < sound.x() || x >= sound.right() || other.clipped().at(x, y) > MOST_CLIPPED) {
                    trust.set(x, y, 0);
                }
            }
        }
        return new Evidence(pattern, levelled(other), trust);
    }

    /** The coarse kernels at the nodes of another grid. */
    List<Plane> kernelsOn(NodeGrid other) {
        return IntStream.range(0, other.size())
                .mapToObj(node -> kernelAt(
                        other.column(node) * (grid.columns() - 1.0) / (other.columns() - 1),
                        other.row(node) * (grid.rows() - 1.0) / (other.rows() - 1)))
                .toList();
    }

    private Plane kernelAt(double column, double row) {
        Plane mix = Kernels.blank(0);
        for (int j = (int) row; j <= Math.ceil(row); j++) {
            for (int i = (int) column; i <= Math.ceil(column); i++) {
                Plane part = kernels.get(j * grid.columns() + i);
                mix = Kernels.withRadius(mix, Math.max(Kernels.radius(mix), Kernels.radius(part)));
                Kernels.add(part, (1 - Math.abs(column - i)) * (1 - Math.abs(row - j)), mix);
            }
        }
        return Kernels.withUnitSum(mix);
    }
}
