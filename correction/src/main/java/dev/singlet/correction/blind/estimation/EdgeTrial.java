package dev.singlet.correction.blind.estimation;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;

/**
 * Removes a kernel on trial, and asks whether the edges gather or scatter. The right kernel draws each edge's ghosts
 * together; a wrong one, such as a pattern of the scene that passed for a blur, makes copies of every edge. The measure
 * is the gradients' mean length over their  RMS length, which no change of contrast moves.
 *
 * @param againstPhoto the scatter of the edges over that in the photo, which is what no blur would leave
 * @param againstHalfTurn the same over that under the kernel's half turn, which has the same spectrum and so brings up the
 *     same noise
 */
public record EdgeTrial(double againstPhoto, double againstHalfTurn) {
    /** The Wiener filter's weight on gradients, which suits the error of a rough kernel. */
    private static final float SMOOTHNESS = 0.01f;

    /** Turns in which the light outside the frame settles. */
    private static final int TURNS = 6;

    /** Gradients are pooled over this σ, so that single pixels of noise do not count as edges. */
    private static final double POOLING_PIXELS = 0.7;

    /** Both in one figure: 0.75 to 0.97 for a photo's own shake, and 1 or more for others. */
    public double scatter() {
        return againstPhoto * againstHalfTurn;
    }

    /** The trial on evidence of one channel. */
    public static EdgeTrial of(BlurEvidence evidence, Kernel kernel) {
        try (PeriodicGrid canvas = evidence.canvas(kernel.radius())) {
            Fourier fourier = canvas.fourier();
            float[] transfer = fourier.transfer(kernel.plane());
            float[] fitted = fourier.power(transfer);
            float[] inverse = canvas.blank();
            Vectors.reciprocal(inverse, fitted, SMOOTHNESS, canvas.laplacian());
            Vectors.multiply(fitted, inverse);
            float[] blurred = canvas.extend(evidence.light().plane(0));
            float[] usable = canvas.place(evidence.usable(), 0);
            float[] completed = blurred.clone();
            float[] work = canvas.blank();
            for (int turn = 0; turn < TURNS; turn++) {
                fourier.forward(completed, completed);
                Vectors.multiply(completed, fitted);
                fourier.inverse(completed, completed);
                Vectors.affine(work, -1, completed, 0);
                Vectors.add(work, 1, blurred);
                Vectors.addProduct(completed, work, usable);
            }
            Vectors.multiply(transfer, inverse);
            Plane counted = canvas.plane(evidence.usableGradients(canvas));
            canvas.correlate(completed, transfer, work);
            double restored = scatter(canvas, work, counted, kernel.radius() / 2);
            canvas.convolve(completed, transfer, work);
            return new EdgeTrial(
                    restored / scatter(canvas, blurred, counted, kernel.radius() / 2),
                    restored / scatter(canvas, work, counted, kernel.radius() / 2));
        }
    }

    private static double scatter(PeriodicGrid canvas, float[] picture, Plane counted, int border) {
        float[] across = canvas.blank();
        float[] down = canvas.blank();
        canvas.gradient(picture, across, down);
        Vectors.multiply(across, across);
        Vectors.addProduct(across, down, down);
        Region inner = canvas.frame().grown(-border);
        float[] lengths = OpenCv.gaussian(canvas.plane(across), POOLING_PIXELS)
                .crop(inner)
                .samples();
        float[] weights = counted.crop(inner).samples();
        double squares = Vectors.dot(lengths, weights);
        Vectors.root(lengths, lengths);
        return Vectors.dot(lengths, weights) / Math.sqrt(squares);
    }
}
