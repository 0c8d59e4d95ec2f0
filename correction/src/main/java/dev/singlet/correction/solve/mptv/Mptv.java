package dev.singlet.correction.solve.mptv;

import dev.singlet.correction.estimate.ErrorMap;
import dev.singlet.correction.solve.uniform.Tile;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Picture;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Total variation by matching pursuit. From a flat picture, each round lets those gradients differ from 0 at which the
 * residual pulls hardest, and solves again. It stops early, so noise and ringing never get gradients of their own.
 */
public final class Mptv implements Tile.Solver {
    /** λ for each unit of {@link ErrorMap}. */
    private static final float WEIGHT = 7;

    /** ε: the pursuit ends when a round lowers the objective by less than this share. */
    private static final double ENOUGH = 0.003;

    static final int MOST_ROUNDS = 12;

    @Override
    public Picture solve(Tile tile) {
        return solve(tile, Mptv::pursue);
    }

    static Picture solve(Tile tile, BiConsumer<PeriodicGrid, List<Subproblem>> strategy) {
        try (PeriodicGrid canvas = tile.canvas()) {
            float[] laplacian = canvas.laplacian();
            List<Subproblem> channels = tile.channels().stream()
                    .map(channel -> new Subproblem(
                            canvas, channel, laplacian, WEIGHT * channel.doubt().mean()))
                    .toList();
            strategy.accept(canvas, channels);
            return new Picture(channels.stream().map(Subproblem::sharp).toList());
        }
    }

    private static void pursue(PeriodicGrid canvas, List<Subproblem> channels) {
        Support support = new Support(canvas);
        double objective = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            float[] violations = canvas.blank();
            channels.forEach(channel -> channel.addViolation(violations));
            Vectors.scale(violations, 1f / channels.size());
            support.grow(violations);
            channels.forEach(channel -> channel.solve(support.places()));
            double before = objective;
            objective = channels.stream().mapToDouble(Subproblem::objective).sum();
            if (Math.abs(before - objective) <= ENOUGH * objective) {
                break;
            }
        }
    }
}
