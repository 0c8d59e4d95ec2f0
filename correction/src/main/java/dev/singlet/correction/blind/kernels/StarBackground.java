package dev.singlet.correction.blind.kernels;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The even light under the picture of a star, and its noise. It is faint beside the peak, but over thousands of pixels it
 * outweighs the star, and would be removed from a photo as a wide blur.
 *
 * @param level the median along the picture's border
 * @param noise the standard deviation there
 */
record StarBackground(double level, double noise) {
    /** A smaller picture has no border to spare. */
    private static final int LEAST_SIDE = 9;

    /** The border is this share of each side. */
    private static final double BORDER = 0.1;

    /** The border of a box, or of a bell that is cut short, is higher than this share of the peak. */
    private static final double BRIGHTEST = 0.5;

    /** A bell or a skirt rises by more than this share from the border to the next band inwards, and a sky by less. */
    private static final double MOST_RISE = 0.3;

    /** The star's light is followed out until, averaged over {@link #POOLING_PIXELS}, it is this many σ of what noise leaves. */
    private static final double SIGNIFICANT = 3;

    private static final double POOLING_PIXELS = 1.5;

    /** A normal distribution's σ over its median absolute deviation. */
    private static final double SIGMAS_A_MAD = 1.4826;

    /** A sky with less than this share of the picture's light does no harm. */
    private static final double NOTABLE = 0.005;

    /** The sky, if the border is level but for its noise. The skirt of a blur that fills the picture falls outwards. */
    static Optional<StarBackground> under(Plane picture) {
        if (Math.min(picture.width(), picture.height()) < LEAST_SIDE) {
            return Optional.empty();
        }
        double[] border = band(picture, 0);
        double level = median(border);
        double noise = SIGMAS_A_MAD
                * median(Arrays.stream(border)
                        .map(light -> Math.abs(light - level))
                        .toArray());
        double size = Math.abs(level) + noise;
        boolean even = median(band(picture, 1)) - level < MOST_RISE * size;
        boolean notable = size * picture.samples().length > NOTABLE * Math.abs(picture.sum());
        return even && notable && level < BRIGHTEST * Vectors.peak(picture.samples())
                ? Optional.of(new StarBackground(level, noise))
                : Optional.empty();
    }

    /** The samples of a frame as wide as the border, counted from the outside. */
    private static double[] band(Plane picture, int number) {
        int width = picture.width();
        int height = picture.height();
        return IntStream.range(0, width * height)
                .filter(i -> number
                        == Math.min(
                                Math.min(i % width, width - 1 - i % width) / (int) Math.ceil(BORDER * width),
                                Math.min(i / width, height - 1 - i / width) / (int) Math.ceil(BORDER * height)))
                .mapToDouble(i -> picture.samples()[i])
                .toArray();
    }

    /** The star alone. Where only noise is left it is 0, or the noise's upper half would be a sky again. */
    Plane takenOff(Plane picture) {
        Plane star = Planes.affine(picture, 1, -level);
        double bar = SIGNIFICANT * noise / (2 * Math.sqrt(Math.PI) * POOLING_PIXELS);
        return Planes.combine(
                star, OpenCv.gaussian(star, POOLING_PIXELS), (own, near) -> near > bar ? Math.max(0, own) : 0);
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
