package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.model.Spot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The blurs of one node of a lens at one aperture and distance, by defocus. One thread uses it at a time. */
final class Candidates {
    /** What a few thousand rays, a reduced frame and the fit leave uncertain: a share of the power, and a floor. */
    private static final float RELATIVE_ERROR = 0.005f;

    private static final float FLOOR = 3e-5f;

    /** A misfit below this is no more than the calibration's own noise. */
    private static final double CLOSE_FIT = 0.03;

    /** The share of the light that counts for a blur's width. */
    private static final double MOST_LIGHT = 0.7;

    private final ReducedPhoto photo;
    private final LensModel lens;
    private final LensState state;
    private final Fourier fourier;
    private final List<Spot> spots;
    private final float[] contrast;
    private final float[] grid;

    /** What the lens model leaves unexplained at this node; null where that is too little to matter. */
    private final @Nullable Candidate remainder;

    private final Map<Double, Candidate> made = new HashMap<>();
    private final Map<Double, Double> widths = new HashMap<>();

    Candidates(ReducedPhoto photo, LensModel lens, LensState state, int column, int row, Fourier fourier) {
        this.photo = photo;
        this.lens = lens;
        this.state = state;
        this.fourier = fourier;
        spots = IntStream.range(0, photo.channels())
                .mapToObj(c -> lens.spot(state, column, row, c))
                .toList();
        contrast = photo.band.radial(frequency -> lens.contrast(frequency / photo.factor, state.opening()));
        grid = new float[fourier.width() * fourier.height()];
        remainder = lens.misfit() < CLOSE_FIT ? null : remainder(column, row);
    }

    private Candidate remainder(int column, int row) {
        Candidate rest = new Candidate(spots.size(), photo.band.count);
        for (int c = 0; c < spots.size(); c++) {
            lens.drawRemainder(state.opening(), column, row, c, photo.factor, photo.band.side, grid);
            fourier.forward(grid, grid);
            photo.band.readLeaking(grid, rest.real()[c], rest.imaginary()[c], rest.variance()[c]);
        }
        return rest;
    }

    /** With this much defocus, counted as in {@link LensState}. */
    Candidate at(double defocusPixels) {
        return made.computeIfAbsent(defocusPixels, this::traced);
    }

    private Candidate traced(double defocusPixels) {
        Candidate blur = new Candidate(spots.size(), photo.band.count);
        float unexplained = (float) (lens.misfit() * lens.misfit());
        double smear = 2 * Math.PI * lens.smear(state.withDefocus(defocusPixels)) / photo.factor;
        float[] kept = remainder == null
                ? contrast
                : photo.band.radial(frequency -> Math.exp(-smear * smear * frequency * frequency / 2));
        for (int c = 0; c < spots.size(); c++) {
            spots.get(c).draw(defocusPixels - state.defocusPixels(), photo.factor, photo.band.side, grid);
            fourier.forward(grid, grid);
            photo.band.readLeaking(grid, blur.real()[c], blur.imaginary()[c], blur.variance()[c]);
            Vectors.multiply(blur.real()[c], contrast);
            Vectors.multiply(blur.imaginary()[c], contrast);
            if (remainder != null) {
                Vectors.addProduct(blur.real()[c], remainder.real()[c], kept);
                Vectors.addProduct(blur.imaginary()[c], remainder.imaginary()[c], kept);
            }
            Vectors.addProduct(blur.power()[c], blur.real()[c], blur.real()[c]);
            Vectors.addProduct(blur.power()[c], blur.imaginary()[c], blur.imaginary()[c]);
            Vectors.affine(blur.variance()[c], 1, blur.variance()[c], FLOOR * (1 + unexplained / 2.5e-3f));
            Vectors.add(blur.variance()[c], RELATIVE_ERROR + unexplained, blur.power()[c]);
        }
        return blur;
    }

    /** The radius that holds most of the sharpest channel's light, as a share of a window's side. */
    double width(double defocusPixels) {
        return widths.computeIfAbsent(defocusPixels, this::tracedWidth);
    }

    private double tracedWidth(double defocusPixels) {
        int side = photo.band.side * photo.factor;
        return spots.stream()
                        .mapToDouble(
                                spot -> spot.radiusHolding(MOST_LIGHT, defocusPixels - state.defocusPixels(), side))
                        .min()
                        .orElseThrow()
                / side;
    }
}
