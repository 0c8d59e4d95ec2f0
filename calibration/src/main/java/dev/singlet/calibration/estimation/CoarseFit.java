package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Settles, on the coarsest copy of a view, everything that is not a PSF's detail:
 *
 * <pre>shot = light · (level + blur(pattern + unknown · surround))</pre>
 *
 * The level is the sheet's mean brightness over its contrast, so it stands for the blackness of the ink and for veiling
 * glare. The surround is what lies off the sheet. On the way it finds how wide the kernels must be, and which pixels
 * not to trust.
 */
final class CoarseFit {
    /** Ink over paper less ink, for a laser print: where the search starts. */
    private static final double USUAL_INK = 0.07;

    /** A pixel counts half when this share of its light comes from the surround, which is only roughly known. */
    private static final double HALVING_LEAK = 0.1;

    /** A speck is an RMS error, over about this many pixels, of so many times the usual one and at least so much. */
    private static final double SPECK_PIXELS = 2;

    private static final double SPECK_RATIO = 5;
    private static final double FAINTEST_SPECK = 0.03;

    /** Even noise, as on a foreign target, all but vanishes in the coarsest copy; it is judged as if it had this. */
    private static final double LEAST_CONTRAST = 0.1;

    /** How far, in pixels, a correction to the surround is averaged, and the squared leak below which it fades. */
    private record SurroundPass(double sigma, float damping) {}

    private static final List<SurroundPass> SURROUND_PASSES =
            List.of(new SurroundPass(8, 1e-3f), new SurroundPass(1.5, 0.05f));

    private final ViewLevel coarse;

    private final double leastLevel;

    private final Plane allowed;
    private CoarseKernels kernels;
    private double level;
    private Plane light;
    private boolean banded;
    private Plane surround;
    private Plane weight;
    private Plane model;
    private Plane residual;
    private Plane onSheet;

    /**
     * @param region the pixels of the full-size frame to look at
     * @param view of which this is the coarsest level
     */
    CoarseFit(ChannelView view, ViewLevel coarse, FrameSizes scale, Pixels region) {
        this.coarse = coarse;

        allowed = mask(region);
        kernels = CoarseKernels.narrow(scale);
        leastLevel = coarse.patternMean() + view.leastInk();
        level = view.photographed() ? leastLevel : Math.max(leastLevel, coarse.patternMean() + USUAL_INK);
        surround = new Plane(coarse.pattern().width(), coarse.pattern().height());
        Plane leak = leak();
        onSheet = Planes.product(allowed, trustDespite(leak));
        weight = onSheet;
        model = blurred(coarse.pattern());
        relight(weight);
        residual = Planes.combine(levelled(), model, (shot, expected) -> shot - expected);
        adjustSurround(leak);
        for (int round = 0; round < CoarseKernels.MOST_ROUNDS; round++) {
            if (round > 0) {
                kernels = kernels.resized();
            }
            double before = meanSquare();
            refine(view.photographed());
            if (round > 0 && meanSquare() > CoarseKernels.SETTLED * before) {
                break;
            }
        }
        // Light far out in a halo and blacker ink look alike. The ink is known, so a contrast beyond it was in the
        // wings.
        if (level <= leastLevel && !view.photographed()) {
            refine(true);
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

    /** The RMS residual in a region of the full-size frame over the model's RMS contrast there, specks and all. */
    double misfit(Region region) {
        int factor = coarse.factor();
        Region part = new Region(
                region.x() / factor, region.y() / factor, 1 + region.width() / factor, 1 + region.height() / factor);
        Plane trust = coarse.soundPart(onSheet.copy()).crop(part);
        Plane error = residual.crop(part);
        Plane expected = model.crop(part);
        Plane contrast =
                Planes.affine(expected, 1, -Planes.product(expected, trust).sum() / trust.sum());
        return Math.sqrt(Planes.dot(error, error, trust)
                / Math.max(Planes.dot(contrast, contrast, trust), LEAST_CONTRAST * LEAST_CONTRAST * trust.sum()));
    }

    private void refine(boolean levelKnown) {
        FieldFit fit = kernels.fitTo(List.of(evidence(coarse)));
        for (int sweep = 0; sweep < CoarseKernels.SWEEPS; sweep++) {
            fit.sweep(levelKnown);
        }
        double contrast = new Median()
                .evaluate(IntStream.range(0, kernels.grid().size())
                        .filter(node -> fit.confidence(node) >= FieldFit.WELL_SEEN)
                        .mapToDouble(node -> fit.kernels().get(node).sum())
                        .toArray());
        kernels = kernels.with(fit.tidyKernels());
        model = Planes.combine(levelled(), fit.residuals().get(0), (shot, left) -> shot - left);
        double found = levelKnown ? level : Math.max(leastLevel, level / contrast);
        model = Planes.affine(model, found / level, 0);
        level = found;
        relight(coarse.soundPart(weight.copy()));
        residual = Planes.combine(levelled(), model, (shot, expected) -> shot - expected);
        Plane leak = leak();
        adjustSurround(leak);
        onSheet = Planes.product(allowed, trustDespite(leak));
        weight = Planes.product(onSheet, trustDespiteMisfit());
    }

    /** The smooth light, and then any bands in it. */
    private void relight(Plane trust) {
        Plane blurred = Planes.affine(model, 1, level);
        light = Lighting.between(blurred, coarse.shot(), trust);
        Optional<Plane> bands = Flicker.between(Planes.product(blurred, light), coarse.shot(), trust);
        banded = bands.isPresent();
        if (bands.isPresent()) {
            light = Planes.product(
                    bands.get(), Lighting.between(Planes.product(blurred, bands.get()), coarse.shot(), trust));
        }
    }

    /** Whether the light has bands from a flickering lamp. */
    boolean isBanded() {
        return banded;
    }

    /** How bright the sheet is on average, at each place. */
    Brightness brightness() {
        return new Brightness(Planes.affine(light, level, 0), coarse.factor());
    }

    private double meanSquare() {
        return Planes.dot(residual, residual, weight) / weight.sum();
    }

    /**
     * The coarse shot as light · (blurred + residual).
     *
     * @param weight how much each pixel counts
     */
    record Prediction(Plane light, Plane blurred, Plane residual, Plane weight) {
        /** The weighted sum of squares of the blurred pattern about its mean. */
        double contrast() {
            Plane centred =
                    Planes.affine(blurred, 1, -Planes.product(blurred, weight).sum() / weight.sum());
            return Planes.dot(centred, centred, weight);
        }
    }

    Prediction prediction() {
        return new Prediction(light, Planes.affine(model, 1, level), residual, coarse.soundPart(weight.copy()));
    }

    Plane blurred(Plane pattern) {
        return kernels.blurred(pattern, coarse.shot());
    }

    /** The share of each pixel's light that comes from where the pattern is unknown. */
    private Plane leak() {
        return blurred(coarse.unknown());
    }

    private static Plane trustDespite(Plane leak) {
        return Planes.map(leak, share -> share > 0.5 ? 0 : 1 / (1 + share * share / (HALVING_LEAK * HALVING_LEAK)));
    }

    /** Falls to 0 where the shot shows something else than the sheet: a speck, a glint, a finger. */
    private Plane trustDespiteMisfit() {
        Plane power = OpenCv.gaussian(Planes.product(residual, residual), SPECK_PIXELS);
        double usual = new Median()
                .evaluate(IntStream.range(0, power.samples().length)
                        .filter(i -> onSheet.samples()[i] > 0)
                        .mapToDouble(i -> power.samples()[i])
                        .toArray());
        double limit = Math.max(SPECK_RATIO * SPECK_RATIO * usual, FAINTEST_SPECK * FAINTEST_SPECK);
        return Planes.map(power, here -> 1 / (1 + here * here / (limit * limit)));
    }

    /** Moves the surround so as to explain the residual: broadly first, which reaches past the frame, then in detail. */
    private void adjustSurround(Plane wholeLeak) {
        Plane leak = coarse.soundPart(Planes.product(wholeLeak, allowed));
        int margin = coarse.margin();
        Region frame = new Region(margin, margin, leak.width(), leak.height());
        for (SurroundPass pass : SURROUND_PASSES) {
            List<Plane> factors = List.of(residual, leak);
            List<Plane> sums = Parallel.map(
                    factors.size(),
                    i -> OpenCv.gaussian(Planes.padded(Planes.product(factors.get(i), leak), margin, 0), pass.sigma()));
            Plane change = Planes.combine(
                    sums.get(0), sums.get(1), (explained, reach) -> explained / (reach + pass.damping()));
            surround = Planes.combine(surround, change, Float::sum);
            residual = Planes.combine(residual, Planes.product(change.crop(frame), leak), (left, now) -> left - now);
        }
    }

    /** The coarse shot with the light divided out and the level taken off. */
    private Plane levelled() {
        return levelled(coarse.shot(), coarse.factor());
    }

    private Plane levelled(Plane shot, int factor) {
        Plane levelled = enlarged(light, factor, shot);
        float[] values = levelled.samples();
        float[] seen = shot.samples();
        float mean = (float) level;
        for (int i = 0; i < values.length; i++) {
            values[i] = seen[i] / values[i] - mean;
        }
        return levelled;
    }

    private Plane enlarged(Plane plane, int factor, Plane size) {
        return Pyramid.interpolated(plane, coarse.factor() / factor, size.width(), size.height());
    }

    /** Any level of this view, ready for fitting. The planes are the caller's to change. */
    LevelledShot evidence(ViewLevel other) {
        return LevelledShot.madeBy(
                () -> {
                    Plane pattern = enlarged(surround, other.factor(), other.pattern());
                    Vectors.multiply(pattern.samples(), other.unknown().samples());
                    Vectors.add(pattern.samples(), 1, other.pattern().samples());
                    return pattern;
                },
                () -> levelled(other.shot(), other.factor()),
                () -> other.soundPart(enlarged(weight, other.factor(), other.shot())));
    }

    /** The same at full size, where only the sensor's own samples count. */
    LevelledShot evidence(ChannelView view) {
        return LevelledShot.madeBy(
                () -> filledIn(view.pattern()),
                () -> withoutGaps(levelled(view.shot(), 1)),
                () -> view.soundPart(enlarged(weight, 1, view.shot())));
    }

    private Plane filledIn(Plane pattern) {
        Plane filled = enlarged(surround, 1, pattern);
        float[] values = filled.samples();
        float[] known = pattern.samples();
        float mean = (float) coarse.patternMean();
        for (int i = 0; i < values.length; i++) {
            values[i] = Float.isNaN(known[i]) ? values[i] : known[i] - mean;
        }
        return filled;
    }

    private static Plane withoutGaps(Plane plane) {
        float[] values = plane.samples();
        for (int i = 0; i < values.length; i++) {
            if (Float.isNaN(values[i])) {
                values[i] = 0;
            }
        }
        return plane;
    }

    /** The ink's light over the step from ink to paper, veiling glare included. */
    double ink() {
        return level - coarse.patternMean();
    }

    CoarseKernels kernels() {
        return kernels;
    }
}
