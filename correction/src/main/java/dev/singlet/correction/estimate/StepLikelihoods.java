package dev.singlet.correction.estimate;

import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * How well each step of a {@link FocusStack} explains each cell of one tile after another, as logarithms of about ±1. One thread
 * uses it at a time.
 */
final class StepLikelihoods implements AutoCloseable {
    /** The factors that bring pooled brightness, pooled colour, brightness and stray colour to about ±1. */
    private static final float[] GAINS = {12, 2, 6, 1.5f};

    /**
     * A tile's cells. The lists go by step; in the first four, less is likelier and the mean over the steps is 0.
     *
     * @param sharpness the same in every cell
     * @param detail the mean that was taken off brightness; against the tile's own contrast, it tells detail from noise
     * @param colourDetail the same for stray colour
     * @param noise against the tile's contrast, at one cycle a tile
     */
    record Found(
            List<Plane> pooledBrightness,
            List<Plane> pooledColour,
            List<Plane> brightness,
            List<Plane> strayColour,
            List<Plane> sharpness,
            Plane detail,
            Plane colourDetail,
            Plane noise) {}

    private final Level level;
    private final Tiling tiling;
    private final Size pool;
    private final FocusStack stack;
    private final double modelError;
    private final TileSpectrum tile;
    private final Whitening whitening;
    private final Spectrum[][] halfSteps;

    /** By step and channel, over the step's range. */
    private final Spectrum[][] mean;

    private final float[][][] variance;
    private final double[] sharpness = new double[FocusStack.STEPS];

    /** The node that they are for, unless they suit only the last tile. */
    private FocusStack.@Nullable Node known;

    /** Likelihoods are pooled over {@code pooledCells} each way. */
    StepLikelihoods(Level level, Tiling tiling, int pooledCells, FocusStack stack, double modelError) {
        this.level = level;
        this.tiling = tiling;
        pool = new Size(pooledCells, pooledCells);
        this.stack = stack;
        this.modelError = modelError;
        tile = new TileSpectrum(tiling.side(), level.telling(), level);
        whitening = new Whitening(tile);
        int length = tile.fourier().length();
        halfSteps = new Spectrum[FocusStack.SPREAD.size()][];
        Arrays.setAll(halfSteps, i -> Spectrum.several(tile.channels(), length));
        mean = new Spectrum[FocusStack.STEPS][];
        Arrays.setAll(mean, i -> Spectrum.several(tile.channels(), length));
        variance = new float[FocusStack.STEPS][tile.channels()][length];
    }

    /** The node whose PSFs stand for a tile's core. */
    static FocusStack.Node nodeOf(Region core, Level level, FocusStack stack) {
        return stack.coarseNode(
                (core.x() + core.width() / 2.0) * level.reduction(),
                (core.y() + core.height() / 2.0) * level.reduction());
    }

    /** For a tile's core, in the level's pixels. It is quicker after a tile of the same node. */
    Found in(Region core) {
        tile.load(level, core.grown(tiling.margin()));
        FocusStack.Node node = nodeOf(core, level, stack);
        if (!node.equals(known)) {
            takeSteps(stack.at(node, level.reduction()));
            known = tile.borrows() ? null : node;
        }
        Region cells = Cells.under(core);
        List<List<Plane>> cues =
                Stream.<List<Plane>>generate(ArrayList::new).limit(GAINS.length).toList();
        for (int step = 0; step < FocusStack.STEPS; step++) {
            Whitening.Scales found = whitening.of(mean[step], variance[step], modelError, tiling.margin());
            List<Plane> scales = List.of(
                    pooled(found.brightness()), pooled(found.colour()), found.brightness(), found.strayColour());
            for (int cue = 0; cue < scales.size(); cue++) {
                cues.get(cue).add(PhotoCues.log(scales.get(cue)));
            }
        }
        Plane[] usual = new Plane[GAINS.length];
        Arrays.setAll(usual, cue -> centre(cues.get(cue), GAINS[cue]));
        double logContrast = Math.log(tile.contrast());
        return new Found(
                cues.get(0),
                cues.get(1),
                cues.get(2),
                cues.get(3),
                Arrays.stream(sharpness)
                        .mapToObj(value -> Cells.constant(cells, value))
                        .toList(),
                Planes.affine(usual[2], 2, 3 - logContrast / 2),
                tile.channels() == 1 ? Cells.constant(cells, 0) : Planes.affine(usual[3], 0.3, 2.5 - 0.3 * logContrast),
                Cells.constant(cells, Math.log(tile.noise(tile.channels() / 2)[1] + 1e-12) / 4 + 3));
    }

    private void takeSteps(FocusStack.Place place) {
        tile.transfers(place, 0, halfSteps[0]);
        for (int step = 0; step < FocusStack.STEPS; step++) {
            // The last half step of one step is the first of the next.
            tile.transfers(place, 2 * step + 1, halfSteps[1]);
            tile.transfers(place, 2 * step + 2, halfSteps[step % 2 == 0 ? 2 : 0]);
            average(mean[step], variance[step]);
            // From the share of white noise's power that the middle channel passes.
            sharpness[step] = Math.log(tile.fourier().meanPower(mean[step][tile.channels() / 2])) / 2 + 2;
        }
    }

    private void average(Spectrum[] mean, float[][] variance) {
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

    private Plane pooled(Plane cells) {
        return OpenCv.apply(cells, (from, to) -> Imgproc.blur(from, to, pool));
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
