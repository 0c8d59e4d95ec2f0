package dev.singlet.imaging.sensor;

import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.picture.Plane;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Finds a Bayer mosaic in a grey picture. Colour filters modulate the light at exactly the Nyquist frequency, in step
 * over whole blocks: red less blue along both axes, and green less their mean along the diagonal. No lens and no scene
 * does that, and a monochrome sensor's odd columns or rows do it along one axis only.
 */
final class MosaicSearch {
    /** Small enough to hold one colour, and with 64 cells of 2x2 to judge a mean by. */
    private static final int BLOCK = 16;

    private static final int CELLS = BLOCK * BLOCK / 4;
    private static final int MOST_BLOCKS_A_SIDE = 40;
    private static final int FEWEST_BLOCKS = 4;

    /** In standard errors; noise and texture pass it in about one block in ten thousand. */
    private static final double SIGNIFICANT = 4;

    /** As a share of the block's light. Pixels that share an amplifier differ by a percent or so. */
    private static final double LEAST_MODULATION = 0.02;

    /** Colour filters overlap, so only a drawn checkerboard is modulated more deeply along the diagonal. */
    private static final double MOST_MODULATION = 0.9;

    /** The share of the blocks, or of their light, that must be modulated; the rest may be clipped or full of edges. */
    private static final double TELLING_SHARE = 0.2;

    /** One diagonal is green if the other's two sites differ this many times as much as its own. */
    private static final double CLEARLY = 3;

    private MosaicSearch() {}

    /** The patterns that fit. Nothing in a frame tells red from blue, so there are two at least. */
    record Found(List<Mosaic> patterns) {
        String inWords() {
            return patterns.stream()
                    .map(pattern -> pattern.name().toLowerCase(Locale.ROOT))
                    .collect(Collectors.joining(" or "));
        }
    }

    /** A block's modulation along x, y and the diagonal; 0 where it is too weak to count. And its mean. */
    private record Carriers(double across, double down, double diagonal, double light) {
        boolean isMosaic() {
            return diagonal != 0 || (across != 0 && down != 0);
        }
    }

    static Optional<Found> in(Plane plane) {
        List<Carriers> blocks = new ArrayList<>();
        double falling = 0;
        double rising = 0;
        for (int y = 2; y + BLOCK < plane.height(); y += step(plane.height())) {
            for (int x = 2; x + BLOCK < plane.width(); x += step(plane.width())) {
                Carriers block = carriers(plane, x, y);
                blocks.add(block);
                if (block.across() != 0 && block.down() != 0) {
                    falling += Math.abs(block.across() + block.down());
                    rising += Math.abs(block.across() - block.down());
                }
            }
        }
        if (!isTelling(blocks)) {
            return Optional.empty();
        }
        if (falling > CLEARLY * rising) {
            return Optional.of(new Found(List.of(Mosaic.RGGB, Mosaic.BGGR)));
        }
        return Optional.of(
                new Found(rising > CLEARLY * falling ? List.of(Mosaic.GRBG, Mosaic.GBRG) : List.of(Mosaic.values())));
    }

    /** A small subject on black fills few blocks, but holds the light. The darkest block stands for the black level. */
    private static boolean isTelling(List<Carriers> blocks) {
        List<Carriers> modulated = blocks.stream().filter(Carriers::isMosaic).toList();
        double black = blocks.stream().mapToDouble(Carriers::light).min().orElse(0);
        return modulated.size() >= FEWEST_BLOCKS
                && (modulated.size() >= TELLING_SHARE * blocks.size()
                        || lightOf(modulated, black) > TELLING_SHARE * lightOf(blocks, black));
    }

    private static double lightOf(List<Carriers> blocks, double black) {
        return blocks.stream().mapToDouble(block -> block.light() - black).sum();
    }

    private static int step(int length) {
        return BLOCK * (1 + length / (BLOCK * MOST_BLOCKS_A_SIDE));
    }

    private static Carriers carriers(Plane plane, int left, int top) {
        double[] sums = new double[3];
        double[] squares = new double[3];
        double light = 0;
        for (int y = top; y < top + BLOCK; y += 2) {
            for (int x = left; x < left + BLOCK; x += 2) {
                double[] cell = new double[3];
                for (int site = 0; site < 4; site++) {
                    int u = x + site % 2;
                    int v = y + site / 2;
                    int signX = 1 - 2 * (site % 2);
                    int signY = 1 - 2 * (site / 2);
                    float own = plane.at(u, v);
                    // Second differences, in which a slope of the light cancels.
                    cell[0] += signX * (2 * own - plane.at(u - 1, v) - plane.at(u + 1, v)) / 16.0;
                    cell[1] += signY * (2 * own - plane.at(u, v - 1) - plane.at(u, v + 1)) / 16.0;
                    cell[2] += signX * signY * own / 4.0;
                    light += own / (4.0 * CELLS);
                }
                for (int k = 0; k < cell.length; k++) {
                    sums[k] += cell[k];
                    squares[k] += cell[k] * cell[k];
                }
            }
        }
        double diagonal = telling(sums[2], squares[2], light);
        return new Carriers(
                telling(sums[0], squares[0], light),
                telling(sums[1], squares[1], light),
                Math.abs(diagonal) > MOST_MODULATION * light ? 0 : diagonal,
                light);
    }

    private static double telling(double sum, double squares, double light) {
        double mean = sum / CELLS;
        double error = Math.sqrt(Math.max(0, squares / CELLS - mean * mean) / (CELLS - 1));
        return light > 0 && Math.abs(mean) > Math.max(SIGNIFICANT * error, LEAST_MODULATION * light) ? mean : 0;
    }
}
