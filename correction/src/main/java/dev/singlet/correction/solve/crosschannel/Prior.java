package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.imaging.numerics.Torus;

/**
 * What a sharp tile is expected to look like: a convex penalty g(D x), where D is made of convolutions. A prior owns its
 * dual variable u and the dual step size σ; {@link TileSolver} owns the primal step. Tiles come by channel and wrap
 * round. One thread uses a prior at a time.
 */
interface Prior {
    /** Makes the prior of one solver. */
    @FunctionalInterface
    interface Factory {
        Prior of(int channels, Torus torus);
    }

    /** Begins a tile: forgets u, and fixes whatever the penalty takes from this first estimate. */
    void restart(float[][] estimate, DataWeights.Weights weights);

    /** Lets the penalty follow an estimate that is sharp enough to show its fine detail. Called once for each tile. */
    void adapt(float[][] estimate);

    /** After how many of so many iterations from a rough start it pays to adapt. */
    int adaptsAfter(int iterations);

    /** Writes the gain σ Dᵀ D, given {@link Derivatives#laplacian} as a gain. It may change when the prior adapts. */
    void curvature(float[] laplacian, float[] curvature);

    /** One dual step, which writes the force on each channel. At the minimum that is −Dᵀ u. */
    void step(float[][] estimate, float[][] force);
}
