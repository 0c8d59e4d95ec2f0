package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Makes a scene look like a noise target. A scene's spectrum falls as 1/f and its contrast changes a thousandfold from
 * place to place. One filter on both shots evens out the first and leaves the blur between them as it is; a weight for
 * each pixel evens out the second.
 */
public final class SceneWhitening {
    /** The filter takes off this share of a narrow Gaussian, and the rest of a wide box. Its gain rises about as f. */
    private static final float NARROW_SHARE = 0.8f;

    private static final double NARROW_SIGMA = 1;
    private static final int WIDE_SIDE = 33;

    /** Contrast is judged in blocks of this side, and averaged over about this many of them. */
    private static final int BLOCK = 4;

    private static final double NEIGHBOURHOOD_BLOCKS = 1.5;

    /** The blankest this many per cent of a scene are taken to show only noise. */
    private static final double BLANK_PERCENT = 3;

    /**
     * In noise powers. Below the first a pixel counts less and less, since noise in the sharp shot would pass for detail
     * that the lens lost. Above the second its error grows with its contrast, so it tells no more.
     */
    private static final double LEAST_POWER = 4;

    private static final double AMPLE_POWER = 60;

    /** Noise grows with the light, but in the shadows no less than at this share of the mean. */
    private static final double DARK_SHARE = 0.1;

    /** The narrow Gaussian mixes this many pixels at the rim with their own mirror images. */
    private static final int RIM = 2;

    private SceneWhitening() {}

    public static Plane filtered(Plane plane) {
        Plane white =
                OpenCv.apply(plane, (source, result) -> Imgproc.blur(source, result, new Size(WIDE_SIDE, WIDE_SIDE)));
        Vectors.mix(
                white.samples(),
                NARROW_SHARE - 1,
                -NARROW_SHARE,
                OpenCv.gaussian(plane, NARROW_SIGMA).samples());
        Vectors.add(white.samples(), 1, plane.samples());
        return white;
    }

    /**
     * A pair in the form that the fit takes, and the factor by which its light was scaled.
     *
     * @param texture from 0 to 1, how far each block of the sharp shot stands out from its noise
     */
    record Whitened(LevelledShot evidence, float scale, Plane texture) {}

    /** @param light the shot over the blurred sharp picture, at each pixel */
    static Whitened of(PairView view, Plane light) {
        Plane pattern = filtered(view.sharp());
        Plane sharp = view.framed(view.sharp());
        Plane detail = view.framed(pattern);
        // The difference has no broad shapes, so filtering it needs nothing from beyond the frame.
        Plane difference = new Plane(sharp.width(), sharp.height());
        for (int i = 0; i < difference.samples().length; i++) {
            difference.samples()[i] = view.shot().samples()[i] / light.samples()[i] - sharp.samples()[i];
        }
        Plane shot = filtered(difference);
        Vectors.add(shot.samples(), 1, detail.samples());

        Plane power = OpenCv.gaussian(Pyramid.binned(Planes.product(detail, detail), BLOCK), NEIGHBOURHOOD_BLOCKS);
        Plane level = OpenCv.gaussian(Pyramid.binned(sharp, BLOCK), NEIGHBOURHOOD_BLOCKS);
        double mean = Math.max(Float.MIN_NORMAL, level.sum() / level.samples().length);
        Plane noisiness = Planes.map(level, here -> Math.max(0, here) / mean + DARK_SHARE);
        double noise = noisePower(Planes.combine(power, noisiness, (here, factor) -> here / factor), level, mean);
        float ample = (float) (AMPLE_POWER * noise);
        Plane texture = Planes.combine(
                power, noisiness, (here, factor) -> here / (float) (here + LEAST_POWER * noise * factor));
        Plane blocks = Planes.combine(texture, power, (share, here) -> share * ample / (here + ample));
        Plane weight = OpenCv.resized(blocks, shot.width(), shot.height(), Imgproc.INTER_LINEAR);
        Vectors.multiply(weight.samples(), view.trustByPixel().samples());
        clearRim(weight);
        float scale = (float) (1 / Math.sqrt(ample));
        Vectors.scale(pattern.samples(), scale);
        Vectors.scale(shot.samples(), scale);
        return new Whitened(new LevelledShot(pattern, shot, weight), scale, texture);
    }

    /** Clipped and crushed parts have no noise at all; no sensor is quieter than this share of the mean light. */
    private static final double LEAST_NOISE = 5e-4;

    private static double noisePower(Plane power, Plane level, double mean) {
        double least = Math.pow(LEAST_NOISE * mean, 2);
        double[] live = IntStream.range(0, level.samples().length)
                .mapToDouble(i -> power.samples()[i])
                .filter(here -> here > least)
                .toArray();
        return live.length == 0 ? Math.max(least, Float.MIN_NORMAL) : new Percentile(BLANK_PERCENT).evaluate(live);
    }

    private static void clearRim(Plane weight) {
        int width = weight.width();
        for (int y = 0; y < weight.height(); y++) {
            int cleared = y < RIM || y >= weight.height() - RIM ? width : RIM;
            Arrays.fill(weight.samples(), y * width, y * width + cleared, 0);
            Arrays.fill(weight.samples(), (y + 1) * width - cleared, (y + 1) * width, 0);
        }
    }
}
