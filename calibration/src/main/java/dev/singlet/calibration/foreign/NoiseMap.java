package dev.singlet.calibration.foreign;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Reduction;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where a sharp shot shows printed noise: strong contrast with a flat spectrum, without a gap over a wide area. The
 * spectrum of an ordinary scene falls with frequency, and that of a checkerboard or a brick wall is a few spikes.
 */
final class NoiseMap {
    /** The side of the blocks that are judged. They overlap by half. */
    private static final int BLOCK = 48;

    private static final int STEP = BLOCK / 2;

    /** Noise is white only at sizes above its cells, so it is looked for on copies reduced by these factors. */
    private static final int[] FACTORS = {1, 2, 4, 8};

    /** Cycles per pixel between which the spectrum is judged: above uneven light, and below what a lens takes away. */
    private static final double LOWEST_FREQUENCY = 0.04;

    private static final double HIGHEST_FREQUENCY = 0.25;

    /** The geometric over the plain mean of the power. White noise has 0.56, and a scene's 1/f² about 0.3. */
    private static final double LEAST_FLATNESS = 0.42;

    /** The standard deviation over the mean. Ink on paper has 0.5 to 0.9; sand, grass and plaster mostly far less. */
    private static final double LEAST_CONTRAST = 0.3;

    /** Two tones give 1 and blurred noise 3, or 4 through a camera's tone curve; glints in grass or water give more. */
    private static final double MOST_KURTOSIS = 4.2;

    /** A block with less than this share of the picture's mean light shows the sensor's noise, not a target's. */
    private static final double LEAST_LIGHT = 0.1;

    /** Blocks count only if they are joined to a square of this many each way that are all noise. */
    private static final int SOLID_BLOCKS = 4;

    private final int stepPixels;

    /** One sample for each square of a step: 1 for noise. */
    private final Plane squares;

    private NoiseMap(Reduction copy) {
        Plane picture = copy.plane();
        stepPixels = STEP * copy.factor();
        squares = new Plane(picture.width() / STEP + 1, picture.height() / STEP + 1);
        Plane noisy = new Plane(squares.width(), squares.height());
        double dim = LEAST_LIGHT * picture.sum() / picture.samples().length;
        Parallel.forEach(squares.height() - 2, row -> {
            try (Fourier fourier = new Fourier(BLOCK, BLOCK)) {
                float[] band = fourier.gain((fx, fy) ->
                        Math.hypot(fx, fy) >= LOWEST_FREQUENCY && Math.hypot(fx, fy) <= HIGHEST_FREQUENCY ? 1 : 0);
                for (int column = 0; column < squares.width() - 2; column++) {
                    Plane block = picture.crop(new Region(column * STEP, row * STEP, BLOCK, BLOCK));
                    noisy.set(column, row, isNoise(block, dim, fourier, band) ? 1 : 0);
                }
            }
        });
        for (int row = 0; row + SOLID_BLOCKS < squares.height(); row++) {
            for (int column = 0; column + SOLID_BLOCKS < squares.width(); column++) {
                Region square = new Region(column, row, SOLID_BLOCKS, SOLID_BLOCKS);
                if (noisy.crop(square).sum() == SOLID_BLOCKS * SOLID_BLOCKS) {
                    claim(noisy, column, row);
                }
            }
        }
    }

    /** Moves a block, and all noisy ones that it is joined to, from the candidates into the map. */
    private void claim(Plane noisy, int column, int row) {
        int width = noisy.width();
        Deque<Integer> open = new ArrayDeque<>(List.of(row * width + column));
        while (!open.isEmpty()) {
            int block = open.remove();
            // The last column holds no blocks, so a step sideways never wraps round to one.
            if (block >= 0 && noisy.samples()[block] > 0) {
                noisy.samples()[block] = 0;
                Arrays.fill(squares.samples(), block, block + 2, 1);
                Arrays.fill(squares.samples(), block + width, block + width + 2, 1);
                open.addAll(List.of(block - 1, block + 1, block - width, block + width));
            }
        }
    }

    /** The map at the size that shows the most noise. */
    static NoiseMap of(Plane sharp) {
        return IntStream.of(FACTORS)
                .mapToObj(factor -> new NoiseMap(Reduction.of(sharp, factor)))
                .reduce((finer, coarser) -> coarser.pixels() > finer.pixels() ? coarser : finer)
                .orElseThrow();
    }

    private static boolean isNoise(Plane block, double dim, Fourier fourier, float[] band) {
        float[] samples = block.samples();
        double mean = block.sum() / samples.length;
        double variance = 0;
        double fourthMoment = 0;
        for (int i = 0; i < samples.length; i++) {
            samples[i] -= (float) mean;
            double square = samples[i] * samples[i];
            variance += square / samples.length;
            fourthMoment += square * square / samples.length;
            samples[i] *= arch(i % BLOCK) * arch(i / BLOCK);
        }
        if (!(mean > dim && Math.sqrt(variance) > LEAST_CONTRAST * mean)
                || fourthMoment > MOST_KURTOSIS * variance * variance) {
            return false;
        }
        fourier.forward(samples, samples);
        float[] power = fourier.power(samples);
        double count = 0;
        double sum = 0;
        double logSum = 0;
        for (int i = 0; i < power.length; i++) {
            if (band[i] > 0) {
                count++;
                sum += power[i];
                logSum += Math.log(power[i]);
            }
        }
        return Math.exp(logSum / count) > LEAST_FLATNESS * sum / count;
    }

    /** Fades a block towards its edges, so that one strong frequency does not leak into all. */
    private static float arch(int position) {
        return (position + 0.5f) * (BLOCK - position - 0.5f);
    }

    /** The area of the noise. */
    double pixels() {
        return squares.sum() * stepPixels * stepPixels;
    }

    /** The box round all the noise, of which there must be some. */
    Region bounds() {
        int left = squares.width();
        int top = squares.height();
        int right = 0;
        int bottom = 0;
        for (int row = 0; row < squares.height(); row++) {
            for (int column = 0; column < squares.width(); column++) {
                if (squares.at(column, row) > 0) {
                    left = Math.min(left, column);
                    top = Math.min(top, row);
                    right = Math.max(right, column + 1);
                    bottom = Math.max(bottom, row + 1);
                }
            }
        }
        return new Region(
                left * stepPixels, top * stepPixels, (right - left) * stepPixels, (bottom - top) * stepPixels);
    }

    /** The share of a region of the sharp shot that is noise. */
    double shareOf(Region region) {
        double noise = 0;
        for (int row = 0; row < squares.height(); row++) {
            for (int column = 0; column < squares.width(); column++) {
                if (squares.at(column, row) > 0) {
                    Region part =
                            new Region(column * stepPixels, row * stepPixels, stepPixels, stepPixels).within(region);
                    noise += part.width() * part.height();
                }
            }
        }
        return noise / ((double) region.width() * region.height());
    }
}
