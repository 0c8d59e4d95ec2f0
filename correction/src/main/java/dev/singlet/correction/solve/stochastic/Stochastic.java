package dev.singlet.correction.solve.stochastic;

import dev.singlet.correction.estimate.ErrorMap;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.correction.solve.uniform.Tile;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Removes a known kernel by a random walk that adds and removes light.
 *
 * <p>Clipped light is handled in two phases. The first solves the picture from those measurements that no source of a
 * clipped pixel touches. The second changes only those sources, so their ringing has nowhere to spread.
 */
public final class Stochastic implements Tile.Solver {
    /** The prior's weight for each unit of {@link ErrorMap}. */
    private static final double WEIGHT = 2.5;

    /** The paper's choice for a known kernel. */
    private static final double GRADIENT_EXPONENT = 0.8;

    /** The shares of second derivatives and of the cross-channel prior, beside the gradient's 1. */
    private static final double SECOND = 0.15;

    private static final double CROSS = 0.5;

    /** Three times as many gain 0.1 dB. */
    private static final int SWEEPS = 30;

    /** The first and the smallest quantum, as shares of the mean light. */
    private static final float QUANTUM = 0.08f;

    private static final float LEAST_QUANTUM = 0.002f;

    /** A lamp may be many times brighter than the clipping level, so its quanta start large. */
    private static final float LAMP_QUANTUM = 0.5f;

    /** The quantum shrinks before a lamp has its brightness, so the second phase starts over this many times. */
    private static final int LAMP_STARTS = 4;

    /** The standard deviation of a stride, in pixels. */
    static final double STRIDE = 4;

    /** Keeps the quantum above 0 in a black picture. */
    private static final double DARK = 0.01;

    /** An offer visits every weight of the kernel, so only about this many of the largest are walked with. */
    private static final int MOST_TAPS = 400;

    /** No weight above this share of the peak is left out. */
    private static final double FAINT = 0.05;

    private final SolverSettings settings;
    private final LocalPenalty single;

    public Stochastic(SolverSettings settings) {
        this(
                settings,
                LocalPenalties.sparseGradient(GRADIENT_EXPONENT)
                        .plus(LocalPenalties.sparseSecondDerivatives(1).times(SECOND)));
    }

    /** @param prior on each channel alone; it is weighted by the noise, and the cross-channel prior is added */
    public Stochastic(SolverSettings settings, LocalPenalty prior) {
        this.settings = settings;
        single = prior;
    }

    @Override
    public Kernel affordable(Kernel kernel) {
        float[] sorted = kernel.plane().samples().clone();
        Arrays.sort(sorted);
        float peak = sorted[sorted.length - 1];
        float bar = sorted.length > MOST_TAPS ? sorted[sorted.length - 1 - MOST_TAPS] : 0;
        // A disc of defocus has no faint part to leave out: its core alone would be another blur.
        return bar > 0 ? KernelCleanup.above(kernel, Math.min(bar / peak, FAINT)) : kernel;
    }

    @Override
    public Picture solve(Tile tile) {
        List<Tile.Channel> channels = tile.channels();
        try (PeriodicGrid canvas = tile.canvas()) {
            float[][] sharp =
                    channels.stream().map(c -> canvas.extend(c.light())).toArray(float[][]::new);
            List<PictureWalk.Task> reliable = new ArrayList<>();
            List<PictureWalk.Task> clipped = new ArrayList<>();
            channels.forEach(channel -> plan(canvas, channel, reliable, clipped));
            double light = DARK
                    + channels.stream()
                            .mapToDouble(
                                    c -> Math.abs(c.light().sum()) / c.light().samples().length)
                            .average()
                            .orElseThrow();
            double doubt = channels.stream()
                    .mapToDouble(c -> c.doubt().mean())
                    .average()
                    .orElseThrow();
            LocalPenalty prior = channels.size() == 1
                    ? single
                    : single.plus(LocalPenalties.crossChannel().times(CROSS / light));
            prior = prior.times(WEIGHT * doubt);
            float least = (float) (LEAST_QUANTUM * light);
            SplittableRandom random =
                    new SplittableRandom(new SplittableRandom(settings.seed()).nextLong() + tile.number());
            PictureWalk walk = new PictureWalk(canvas, sharp, random);
            walk.run(reliable, prior, new RandomWalk.Gait((float) (QUANTUM * light), least, STRIDE), SWEEPS);
            for (int start = 0; start < LAMP_STARTS; start++) {
                walk.run(clipped, prior, new RandomWalk.Gait(LAMP_QUANTUM, least, STRIDE), SWEEPS);
            }
            return new Picture(Arrays.stream(sharp).map(canvas::cut).toList());
        }
    }

    private void plan(
            PeriodicGrid canvas, Tile.Channel channel, List<PictureWalk.Task> first, List<PictureWalk.Task> second) {
        float[] least = canvas.place(channel.least(), Float.NEGATIVE_INFINITY);
        float[] most = canvas.place(channel.most(), Float.POSITIVE_INFINITY);
        Likelihood likelihood =
                new Likelihood(canvas, channel.kernel(), least, most, settings.poissonNoise() ? channel.noise() : null);
        float[] clipped = canvas.blank();
        for (int i = 0; i < clipped.length; i++) {
            clipped[i] = Float.isFinite(least[i]) && Float.isInfinite(most[i]) ? 1 : 0;
        }
        float[] free = PictureWalk.withinReach(canvas, channel.kernel().radius());
        float[] unreliable = likelihood.sources(clipped);
        float[] touched = likelihood.receivers(unreliable);
        float[] untouched = canvas.blank();
        Arrays.fill(untouched, 1);
        Vectors.add(untouched, -1, touched);
        Vectors.add(free, -1, unreliable);
        first.add(new PictureWalk.Task(likelihood, untouched, free));
        second.add(new PictureWalk.Task(likelihood, touched, unreliable));
    }
}
