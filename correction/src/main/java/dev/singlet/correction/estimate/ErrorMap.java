package dev.singlet.correction.estimate;

import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import org.opencv.imgproc.Imgproc;

/**
 * How hard a prior should press at each place: the variance of the error that a fit must forgive, over the size of the
 * gradients to be expected. It is the weight of total variation against half the squared residual, up to a constant.
 * The error is the {@link ResidualVariance}.
 */
public final class ErrorMap {
    /** It changes slowly, so it is kept for cells of this many pixels a side. */
    private static final int CELL = 4;

    /** These solvers run to the end with one kernel, and do best with this share of the error that tiles must forgive. */
    private static final float BLUR_SHARE = 0.25f;

    /** Gradients grow with the root of the light; below this level they stop shrinking. */
    private static final float DARK = 0.03f;

    /** Rounding, compression and tone curves leave errors that no noise estimate sees. */
    private static final float LEAST_VARIANCE = 2e-7f;

    /** No place is trusted more than this many times the average, because ringing travels. */
    private static final float WIDEST_RANGE = 4;

    private final Plane cells;
    private final float mean;
    private final int width;
    private final int height;

    /** @param strength divides the result */
    public ErrorMap(Plane light, NoiseModel.Channel noise, double modelError, double strength) {
        width = light.width();
        height = light.height();
        cells = OpenCv.gaussian(reduced(light), 1);
        float[] edges = reduced(ResidualVariance.ofBlur(new float[][] {light.samples()}, width, height, modelError))
                .samples();
        float[] samples = cells.samples();
        for (int i = 0; i < samples.length; i++) {
            double variance = noise.variance(samples[i]) + LEAST_VARIANCE + BLUR_SHARE * edges[i];
            samples[i] = (float) (variance / Math.sqrt(Math.max(0, samples[i]) + DARK) / strength);
        }
        mean = (float) (cells.sum() / samples.length);
    }

    public float mean() {
        return mean;
    }

    /** (doubt / mean)^exponent on the canvas whose frame it was measured for. */
    public float[] relative(PeriodicGrid canvas, double exponent) {
        Plane raised = cells.copy();
        for (int i = 0; i < raised.samples().length; i++) {
            raised.samples()[i] = (float) Math.pow(Math.max(1 / WIDEST_RANGE, cells.samples()[i] / mean), exponent);
        }
        return canvas.extend(OpenCv.resized(raised, width, height, Imgproc.INTER_LINEAR));
    }

    private static Plane reduced(Plane plane) {
        return OpenCv.resized(
                plane, (plane.width() + CELL - 1) / CELL, (plane.height() + CELL - 1) / CELL, Imgproc.INTER_AREA);
    }
}
