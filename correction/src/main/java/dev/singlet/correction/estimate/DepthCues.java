package dev.singlet.correction.estimate;

import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.solve.tiling.Pool;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * What the depth network sees of a tile: for each step of a {@link FocusStack} how well it explains each cell and how sharp
 * it is, and then the photo itself. All are logarithms or shares of about ±1. One thread uses it at a time.
 */
public final class DepthCues implements AutoCloseable {
    private static final Tiling TILING = new Tiling(128, 16);

    /** For each step: brightness and colour pooled over cells, brightness and stray colour of the cell, and sharpness. */
    private static final int STEP_CUES = 5;

    public static final int COUNT = STEP_CUES * FocusStack.STEPS + 3 + PhotoCues.COUNT;

    /** Likelihoods are pooled over this many cells each way. */
    private static final int POOLED = 5;

    /** The factors that bring each cue of a step to about ±1. */
    private static final float[] GAINS = {12, 2, 6, 1.5f};

    private final Level level;
    private final FocusStack stack;
    private final double modelError;
    private final TileSpectrum tile;
    private final Whitening whitening;
    private final Spectrum[][] halfSteps;
    private final Spectrum[] mean;
    private final float[][] variance;

    private DepthCues(Level level, FocusStack stack, double modelError) {
        this.level = level;
        this.stack = stack;
        this.modelError = modelError;
        tile = new TileSpectrum(TILING.side(), level.telling(), level);
        whitening = new Whitening(tile);
        int length = tile.fourier().length();
        halfSteps = new Spectrum[FocusStack.SPREAD.size()][];
        Arrays.setAll(halfSteps, i -> Spectrum.several(tile.channels(), length));
        mean = Spectrum.several(tile.channels(), length);
        variance = new float[tile.channels()][length];
    }

    /** The {@link #COUNT} cues of the cells in a region of the working frame, which starts at a cell's corner. */
    public static List<Plane> of(Level level, Region region, FocusStack stack, double modelError, Progress progress) {
        Region cells = Cells.under(region);
        List<Plane> cues =
                Stream.generate(() -> Cells.constant(cells, 0)).limit(COUNT).toList();
        int side = TILING.core();
        int columns = (region.width() + side - 1) / side;
        int count = columns * ((region.height() + side - 1) / side);
        var done = new AtomicInteger();
        try (Pool<DepthCues> makers = new Pool<>(() -> new DepthCues(level, stack, modelError), DepthCues::close)) {
            Parallel.forEach(count, n -> {
                Region core = new Region(n % columns * side, n / columns * side, side, side);
                List<Plane> part = makers.get(maker -> maker.in(core.moved(region.x(), region.y())));
                for (int cue = 0; cue < COUNT; cue++) {
                    Tiling.addTo(cues.get(cue), Cells.under(core), part.get(cue).samples());
                }
                progress.reached((double) done.incrementAndGet() / count);
            });
        }
        return cues;
    }

    private List<Plane> in(Region core) {
        tile.load(level, core.grown(TILING.margin()));
        FocusStack.Place place = stack.at(stack.coarseNode(
                (core.x() + core.width() / 2.0) * level.reduction(),
                (core.y() + core.height() / 2.0) * level.reduction()));
        int cells = core.width() / Cells.SIDE;
        Plane[] cues = new Plane[STEP_CUES * FocusStack.STEPS];
        tile.transfers(place, 0, halfSteps[0]);
        for (int step = 0; step < FocusStack.STEPS; step++) {
            // The last half step of one step is the first of the next.
            tile.transfers(place, 2 * step + 1, halfSteps[1]);
            tile.transfers(place, 2 * step + 2, halfSteps[step % 2 == 0 ? 2 : 0]);
            average();
            Whitening.Scales found = whitening.of(mean, variance, modelError, TILING.margin());
            List<Plane> scales = List.of(
                    pooled(found.brightness()), pooled(found.colour()), found.brightness(), found.strayColour());
            for (int cue = 0; cue < scales.size(); cue++) {
                cues[cue * FocusStack.STEPS + step] = PhotoCues.log(scales.get(cue));
            }
            cues[(STEP_CUES - 1) * FocusStack.STEPS + step] =
                    Cells.constant(new Region(0, 0, cells, cells), sharpness());
        }
        List<Plane> all = new ArrayList<>(List.of(cues));
        Plane[] usual = new Plane[GAINS.length];
        Arrays.setAll(
                usual, cue -> centre(all.subList(cue * FocusStack.STEPS, (cue + 1) * FocusStack.STEPS), GAINS[cue]));
        // Against the tile's own contrast, these tell a cell with detail from one of noise.
        double logContrast = Math.log(tile.contrast());
        all.add(Planes.affine(usual[2], 2, 3 - logContrast / 2));
        all.add(Planes.affine(
                usual[3], tile.channels() == 1 ? 0 : 0.3, tile.channels() == 1 ? 0 : 2.5 - 0.3 * logContrast));
        all.add(Cells.constant(
                new Region(0, 0, cells, cells), Math.log(tile.noise(tile.channels() / 2)[0] + 1e-12) / 4 + 3));
        all.addAll(PhotoCues.of(level, core, modelError));
        return all;
    }

    private void average() {
        for (int c = 0; c < mean.length; c++) {
            mean[c].clear();
            Arrays.fill(variance[c], 0);
            for (int half = 0; half < halfSteps.length; half++) {
                mean[c].add(FocusStack.SPREAD.get(half), halfSteps[half][c]);
                halfSteps[half][c].addPowerTo(variance[c], FocusStack.SPREAD.get(half));
            }
            mean[c].addPowerTo(variance[c], -1);
            Vectors.lift(variance[c], 0);
        }
    }

    /** From the share of white noise's power that the middle channel passes. */
    private double sharpness() {
        Spectrum middle = mean[mean.length / 2];
        double passed = Vectors.dot(middle.real(), middle.real()) + Vectors.dot(middle.imaginary(), middle.imaginary());
        return Math.log(passed / middle.real().length) / 2 + 2;
    }

    private static Plane pooled(Plane cells) {
        return OpenCv.apply(cells, (from, to) -> Imgproc.blur(from, to, new Size(POOLED, POOLED)));
    }

    /** Takes the mean over the steps off each, and returns it. */
    private static Plane centre(List<Plane> steps, float gain) {
        Plane usual = new Plane(steps.get(0).width(), steps.get(0).height());
        steps.forEach(step -> Vectors.add(usual.samples(), 1f / steps.size(), step.samples()));
        steps.forEach(step -> Vectors.mix(step.samples(), gain, -gain, usual.samples()));
        return usual;
    }

    @Override
    public void close() {
        tile.close();
    }
}
