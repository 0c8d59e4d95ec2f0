package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.Samples;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * ½ Σ weight · (K δ + e − residual)² + ½ Σ |e|² / excess for one channel of a tile. δ is the change to the estimate, and
 * e the error that {@link DepthVariance} allows at each frequency. Solving for e leaves a gain on the data, the credit:
 * 1 / (1 + stiffness · excess). A credit of null is 1 at every frequency.
 */
sealed interface DataTerm {
    /** The factor on |K|² in the primal step. */
    float stiffness();

    /** The spectrum of the force on δ, given the spectrum of δ; valid until the next call. */
    float[] force(float[] change);

    /** Every weight is 1, so the primal step solves this term exactly and its force never changes. */
    final class Whole implements DataTerm {
        private final float[] force;

        /** Takes over the residual's array. */
        Whole(float[] residual, float[] transfer, float @Nullable [] credit, Fourier fourier) {
            fourier.forward(residual, residual);
            fourier.multiplyConjugate(residual, transfer, residual);
            if (credit != null) {
                Vectors.multiply(residual, credit);
            }
            force = residual;
        }

        @Override
        public float stiffness() {
            return 1;
        }

        @Override
        public float[] force(float[] change) {
            return force;
        }
    }

    /**
     * Some samples are missing, doubtful or clipped. K δ gets a dual variable of its own, at two more transforms a step.
     * A clipped sample only pulls upwards.
     */
    final class Weighted implements DataTerm {
        private final Fourier fourier;
        private final float[] transfer;
        private final float stiffness;
        private final float[] residual;
        private final float[] up;
        private final float[] down;
        private final float[] state;
        private final float[] work;
        private final float @Nullable [] credit;

        /** The spectrum of what K δ + e was last asked to fit, times 1 − credit. */
        private final float[] slack;

        private boolean started;

        /** Takes over the arrays. The weights are those of {@link Samples#weights}. */
        Weighted(
                float[] residual,
                float[] weights,
                float stiffness,
                float[] transfer,
                float @Nullable [] credit,
                Fourier fourier) {
            this.credit = credit;
            slack = new float[credit == null ? 0 : residual.length];
            this.fourier = fourier;
            this.transfer = transfer;
            this.stiffness = stiffness;
            this.residual = residual;
            state = new float[residual.length];
            work = new float[residual.length];
            up = new float[residual.length];
            down = weights;
            shares(weights, stiffness, up);
            Vectors.lift(down, 0);
            shares(down, stiffness, down);
        }

        /** How far one step moves a sample towards its measurement. */
        private static void shares(float[] weights, float stiffness, float[] shares) {
            for (int i = 0; i < shares.length; i++) {
                float weight = Math.abs(weights[i]);
                shares[i] = weight / (weight + stiffness);
            }
        }

        @Override
        public float stiffness() {
            return stiffness;
        }

        @Override
        public float[] force(float[] change) {
            if (started) {
                fourier.multiply(change, transfer, work);
                if (credit != null) {
                    Vectors.multiply(work, credit);
                    Vectors.add(work, 1, slack);
                }
                fourier.inverse(work, work);
            }
            started = true;
            Vectors.add(state, Shrinkage.RELAXATION, work);
            move(state, residual, up, down, work);
            reflect(state, work);
            fourier.forward(work, work);
            if (credit != null) {
                System.arraycopy(work, 0, slack, 0, work.length);
                Vectors.multiply(work, credit);
                Vectors.add(slack, -1, work);
            }
            fourier.multiplyConjugate(work, transfer, work);
            return work;
        }

        private static void move(float[] state, float[] residual, float[] up, float[] down, float[] move) {
            for (int i = 0; i < state.length; i++) {
                float gap = residual[i] - state[i];
                move[i] = Math.max(up[i] * gap, down[i] * gap);
            }
        }

        private static void reflect(float[] state, float[] move) {
            for (int i = 0; i < state.length; i++) {
                float fitted = state[i] + move[i];
                move[i] += fitted;
                state[i] -= Shrinkage.RELAXATION * fitted;
            }
        }
    }
}
