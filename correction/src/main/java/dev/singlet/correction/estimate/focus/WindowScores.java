package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Lazy;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.psf.PsfField;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges the windows round one node of the lens, at each step of defocus. One thread uses it at a time. */
final class WindowScores implements AutoCloseable {
    /** A real lens that the model fits poorly costs more even where it is the right one: this much for a misfit of 1. */
    private static final double COST_OF_MISFIT = 500;

    /** A defocus that costs this much more than the best is not looked at closely. */
    private static final double HOPELESS = 60;

    /** From this {@link Candidates#width} on, a window tends to take a blur for narrower than it is. */
    private static final double WIDE = 0.035;

    /** A wider window that finds under this share of that width has caught something sharp nearby, and is not heard. */
    private static final double AS_WIDE = 0.9;

    /** The say that the narrower window keeps against it. */
    private static final float NARROWER_SAY = 0.1f;

    /** A window cannot tell apart blurs that are all wider than this. */
    private static final double BEYOND_TELLING = 0.14;

    /**
     * What all nodes share.
     *
     * @param wider the photo in windows that are asked where the blur is wide; with it, the search is thorough
     * @param outlining whether the windows are only to tell on which side of an edge they lie
     */
    record Brief(
            ReducedPhoto photo,
            Optional<ReducedPhoto> wider,
            boolean outlining,
            LensModel lens,
            LensState state,
            DefocusSteps steps) {}

    private record Bench(ReducedPhoto photo, Candidates candidates, WindowLikelihood likelihood) {}

    private final Brief brief;
    private final GenericBlurs shapeless;
    private final double fieldDefocus;
    private final Fourier fourier;
    private final Bench bench;
    private final Optional<Supplier<Bench>> wider;

    WindowScores(Brief brief, GenericBlurs shapeless, int column, int row) {
        this.brief = brief;
        this.shapeless = shapeless;
        PsfField grid = brief.lens.measured();
        fieldDefocus = brief.lens.fieldDefocus(grid.nodeX(column), grid.nodeY(row));
        fourier = new Fourier(brief.photo.band.side, brief.photo.band.side);
        bench = bench(brief.photo, column, row);
        wider = brief.wider.map(photo -> new Lazy<>(() -> bench(photo, column, row)));
    }

    private Bench bench(ReducedPhoto photo, int column, int row) {
        return new Bench(
                photo,
                new Candidates(photo, brief.lens, brief.state, column, row, fourier),
                new WindowLikelihood(photo));
    }

    /** The window round a pixel of the full frame. */
    DefocusCosts.Cell at(double x, double y) {
        ReducedPhoto.Window window = bench.photo.window(x, y, fourier);
        List<ReducedPhoto.Window> hues = Stream.concat(
                        Stream.of(window), bench.photo.edgeHue(x, y, window).map(window::withHue).stream())
                .toList();
        CostCurve curve = curve(bench, hues);

        float[] costs = curve.costs();
        if (brief.outlining) {
            levelBeyondTelling(costs);
        }
        if (wider.isPresent() && width(curve) > WIDE) {
            Bench wide = wider.get().get();
            CostCurve second = curve(wide, List.of(wide.photo.window(x, y, fourier)));

            if (width(second) >= AS_WIDE * width(curve)) {
                Vectors.mix(costs, NARROWER_SAY, 1, second.costs());
            }
        }
        double surplus = shapeless.surplus(curve, hues, bench.likelihood) - COST_OF_MISFIT * brief.lens.misfit();
        return new DefocusCosts.Cell(
                costs,
                brief.lens.fieldDefocus(x, y) - fieldDefocus,
                Double.isFinite(surplus) ? (float) surplus : 0,
                window.sound());
    }

    private CostCurve curve(Bench on, List<ReducedPhoto.Window> hues) {
        CostCurve curve = CostCurve.best(brief.steps, hues, on.candidates, on.likelihood);
        if (brief.wider.isPresent()) {
            // The cost of a disc dips only where its zeros match, for a single step, which a rough search passes over.
            curve.sample(0, 1);
        }
        curve.explore(HOPELESS);
        return curve;
    }

    private double width(CostCurve curve) {
        return width((int) Math.round(curve.descend()));
    }

    private double width(int step) {
        return bench.candidates.width(brief.steps.pixels()[step]);
    }

    private void levelBeyondTelling(float[] costs) {
        int[] beyond = IntStream.range(0, costs.length)
                .filter(step -> width(step) > BEYOND_TELLING)
                .toArray();
        float least = (float)
                Arrays.stream(beyond).mapToDouble(step -> costs[step]).min().orElse(0);
        for (int step : beyond) {
            costs[step] = least;
        }
    }

    @Override
    public void close() {
        fourier.close();
    }
}
