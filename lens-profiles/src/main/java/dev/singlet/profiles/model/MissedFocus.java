package dev.singlet.profiles.model;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.kernels.PsfShape;
import dev.singlet.profiles.analysis.BlurFigures;
import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * How far a calibration was from the focus at which the blur in the centre is narrowest.
 *
 * @param defocusPixels as in {@link LensState}: positive if the sheet stood behind the plane in focus
 * @param millimetres the same at the sensor, where the pixels' size is known
 * @param blurPixels the blur's width at the centre
 * @param bestBlurPixels the same at that focus
 * @param crispestBlurPixels the same with the most contrast in the inner frame or off the axis, whichever is wider
 */
public record MissedFocus(
        double defocusPixels,
        OptionalDouble millimetres,
        double blurPixels,
        double bestBlurPixels,
        double crispestBlurPixels) {
    private static final int RAYS = 8000;

    /** People focus on what lies up to this far from the axis, in half diagonals. */
    private static final double OFF_AXIS = 0.35;

    /** The narrowest blur lies near the least RMS radius, and is looked for in so many steps on either side. */
    private static final int STEPS = 6;

    static MissedFocus of(LensAtDistance lens, LensGeometry geometry) {
        Spot centre = lens.spot(FieldPoint.AXIS, lens.aberrations().channels() / 2, 1, 0, 1, RAYS);
        DoubleUnaryOperator width =
                defocus -> new PsfShape(centre.psf(defocus, Limits.KERNEL_SIDE / 2)).diameter(BlurFigures.BLUR_SHARE);
        double smallest = centre.smallestAt();
        double step = width.applyAsDouble(smallest) / 2 / STEPS;
        double best = IntStream.rangeClosed(-STEPS, STEPS)
                .mapToObj(i -> new double[] {smallest + i * step, width.applyAsDouble(smallest + i * step)})
                .min(Comparator.comparingDouble(tried -> tried[1]))
                .orElseThrow()[0];
        return new MissedFocus(
                -best,
                geometry.millimetresPerPixel().stream()
                        .map(each -> -best * each)
                        .findFirst(),
                width.applyAsDouble(0),
                width.applyAsDouble(best),
                Math.max(
                        width.applyAsDouble(lens.bestFocus(0, 0.25, 0.45)),
                        width.applyAsDouble(lens.bestFocus(OFF_AXIS))));
    }

    /** Whether anyone would have seen it at 100%. Focusing on another part of a curved field costs less than this. */
    public boolean isPlain() {
        return blurPixels > Math.max(1.7 * bestBlurPixels, bestBlurPixels + 2.5)
                && blurPixels > 1.2 * crispestBlurPixels;
    }
}
