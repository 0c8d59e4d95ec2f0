package dev.singlet.correction.solve.uniform;

import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Vectors;

/**
 * The picture step of a splitting method: x = argmin |k * x − y|² + γ |∇x − w|², by one division in the Fourier domain.
 *
 * <p>That division needs y on the whole canvas. Where y is not known (outside the frame, missing, clipped) it is
 * replaced by what the last x predicts, so those pixels pull less with every step and at last not at all. The errors
 * that would ring are the ones that this removes fastest.
 */
public final class FourierStep {
    private final PeriodicGrid canvas;
    private final float[] least;
    private final float[] most;
    private final float[] transfer;
    private final float[] power;
    private final float[] laplacian;
    private final float[] inverse;
    private final float[] pull;
    private final float[] spectrum;
    private float weight = Float.NaN;

    /** @param laplacian {@link PeriodicGrid#laplacian}, which is only read */
    public FourierStep(PeriodicGrid canvas, Tile.Channel channel, float[] laplacian) {
        this.canvas = canvas;
        this.laplacian = laplacian;
        least = canvas.place(channel.least(), Float.NEGATIVE_INFINITY);
        most = canvas.place(channel.most(), Float.POSITIVE_INFINITY);
        transfer = canvas.fourier().transfer(channel.kernel().plane());
        power = canvas.fourier().power(transfer);
        inverse = canvas.blank();
        spectrum = canvas.blank();
        pull = canvas.extend(channel.light());
        adoptPull();
    }

    public float[] transfer() {
        return transfer;
    }

    /** Writes the x for these target gradients and γ. */
    public void solve(float[] across, float[] down, float gamma, float[] sharp) {
        if (gamma != weight) {
            weight = gamma;
            Vectors.reciprocal(inverse, power, gamma, laplacian);
        }
        canvas.gradientAdjoint(across, down, spectrum);
        canvas.fourier().forward(spectrum, spectrum);
        Vectors.mix(spectrum, gamma, 1, pull);
        Vectors.multiply(spectrum, inverse);
        canvas.fourier().inverse(spectrum, sharp);
    }

    /** Replaces the unknown part of y by the blur of the x that was solved last. */
    public void predictUnknown() {
        canvas.fourier().multiply(spectrum, transfer, pull);
        canvas.fourier().inverse(pull, pull);
        Vectors.clamp(pull, least, most);
        adoptPull();
    }

    /** y − k * x where y is known, and 0 where x is within its bounds. */
    public float[] residual(float[] sharp) {
        float[] blurred = canvas.blank();
        canvas.convolve(sharp, transfer, blurred);
        float[] residual = blurred.clone();
        Vectors.clamp(residual, least, most);
        Vectors.add(residual, -1, blurred);
        return residual;
    }

    private void adoptPull() {
        canvas.fourier().forward(pull, pull);
        canvas.fourier().multiplyConjugate(pull, transfer, pull);
    }
}
