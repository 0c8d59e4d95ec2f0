package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * ½ Σ weight · (K δ + e − residual)² + ½ Σ |e|² / excess for one channel of one tile after another. δ is the change to the
 * estimate, and e the error that {@link DepthVariance} allows at each frequency. Solving for e leaves a gain on the data, the
 * credit: 1 / (1 + stiffness · excess).
 *
 * <p>Where every weight is 1, the primal step solves this term exactly and its force never changes. Where samples are missing,
 * doubtful or clipped, K δ gets a dual variable of its own, at two more transforms a step. A clipped sample only pulls upwards.
 */
final class DataTerm {
    private final HalfSpectra fourier;
    private final Spectrum transfer;
    private final float[] residual;
    private final float[] up;
    private final float[] down;
    private final float[] state;
    private final float[] work;
    private final Spectrum fitted;
    private final Spectrum force;

    /** The spectrum of what K δ + e was last asked to fit, times 1 − credit. */
    private final Spectrum slack;

    private float @Nullable [] credit;
    private boolean whole;
    private boolean started;

    /** It keeps the transfer function and the residual, which the caller fills anew for each tile. */
    DataTerm(HalfSpectra fourier, Spectrum transfer, float[] residual) {
        this.fourier = fourier;
        this.transfer = transfer;
        this.residual = residual;
        up = new float[residual.length];
        down = new float[residual.length];
        state = new float[residual.length];
        work = new float[residual.length];
        fitted = new Spectrum(fourier.length());
        force = new Spectrum(fourier.length());
        slack = new Spectrum(fourier.length());
    }

    /** Starts a tile whose weights are all 1, and whose stiffness is too. A credit of null is 1 at every frequency. */
    void startWhole(float @Nullable [] tileCredit) {
        whole = true;
        fourier.forward(residual, fitted);
        if (tileCredit != null) {
            fitted.multiply(tileCredit);
        }
        force.setConjugateProduct(fitted, transfer);
    }

    /** Starts a tile with the weights of {@link Samples#weights}. The stiffness is the factor on |K|² in the primal step. */
    void start(float[] weights, float stiffness, float @Nullable [] tileCredit) {
        whole = false;
        started = false;
        credit = tileCredit;
        shares(weights, stiffness, up);
        Vectors.lift(weights, 0);
        shares(weights, stiffness, down);
        Arrays.fill(state, 0);
    }

    /** How far one step moves a sample towards its measurement. */
    private static void shares(float[] weights, float stiffness, float[] shares) {
        for (int i = 0; i < shares.length; i++) {
            float weight = Math.abs(weights[i]);
            shares[i] = weight / (weight + stiffness);
        }
    }

    /** The spectrum of the force on δ, given the spectrum of δ; valid until the next call. */
    Spectrum force(Spectrum change) {
        if (whole) {
            return force;
        }
        if (started) {
            fitted.setProduct(change, transfer);
            if (credit != null) {
                fitted.multiply(credit);
                fitted.add(1, slack);
            }
            fourier.inverse(fitted, work);
            Vectors.add(state, Shrinkage.RELAXATION, work);
        }
        started = true;
        move(state, residual, up, down, work);
        reflect(state, work);
        fourier.forward(work, fitted);
        if (credit != null) {
            slack.set(1, fitted);
            fitted.multiply(credit);
            slack.add(-1, fitted);
        }
        force.setConjugateProduct(fitted, transfer);
        return force;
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
