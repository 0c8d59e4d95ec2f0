package dev.singlet.correction.estimate;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * The detail in a photo that a solve has not accounted for. Where the solver has been cautious, it has ignored some
 * frequencies of some channels; adding this to its result leaves those as they were.
 */
public final class ResidualDetail {
    /** A residual counts as detail, and not as noise, where its power over this σ in pixels is this many times the noise's. */
    private static final double REACH = 3;

    private static final float ABOVE_NOISE = 2f;

    /** That is judged in cells of this side. */
    private static final int CELL = 3;

    private ResidualDetail() {}

    /** From the samples less the picture that the solve predicts, which is overwritten. */
    public static Picture of(Samples samples, Picture residuals) {
        Region frame = residuals.bounds();
        return new Picture(Parallel.map(residuals.channels(), c -> {
            Plane residual = residuals.plane(c);

            float[] rest = residual.samples();

            float[] weights = samples.weights(c, frame);
            Vectors.lift(weights, 0);
            Vectors.multiply(rest, weights);
            Arrays.fill(weights, 0);
            Vectors.addProduct(weights, rest, rest);
            NoiseModel.Channel noise = samples.noise().channel(c);
            float density = samples.density(c);
            Plane power = OpenCv.gaussian(cells(new Plane(frame.width(), frame.height(), weights)), REACH / CELL);
            Plane kept = Planes.combine(
                    power,
                    cells(samples.light().plane(c)),
                    (seen, light) -> Math.max(
                                    0,
                                    1
                                            - ABOVE_NOISE
                                                    * density
                                                    * (float) noise.variance(light)
                                                    / (seen + Float.MIN_NORMAL))
                            / density);
            Vectors.multiply(
                    rest,
                    OpenCv.resized(kept, frame.width(), frame.height(), Imgproc.INTER_LINEAR)
                            .samples());
            // Fills a mosaic's gaps, as linear interpolation does.
            return samples.mosaic() == null
                    ? residual
                    : OpenCv.apply(residual, (from, to) -> Imgproc.GaussianBlur(from, to, new Size(3, 3), 0));
        }));
    }

    private static Plane cells(Plane plane) {
        return Pyramid.binned(plane, Math.min(CELL, Math.min(plane.width(), plane.height())));
    }
}
