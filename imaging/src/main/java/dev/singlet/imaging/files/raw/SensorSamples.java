package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A Bayer sensor's samples as LibRaw scales them: 0 is black, and {@link #WHITE} is the level stated for the camera.
 * LibRaw cuts off the noise below black, and many sensors clip short of the stated level; both are put right here.
 */
final class SensorSamples {
    static final int WHITE = 65535;

    /** No sensor clips lower than this. */
    private static final int LOWEST_CLIP = (int) (0.7 * WHITE);

    /**
     * Clipped samples pile up within this span. Photon noise spreads the flattest real highlight over several times as
     * much, so a bright wall is not taken for clipping.
     */
    private static final int PILE_SPAN = (int) (0.004 * WHITE);

    /** A pile holds this many times the samples of each span below it; the flank of a noisy highlight holds fewer. */
    private static final int PILE_CONTRAST = 8;

    /** Fewer samples than this share may be hot or dead pixels. */
    private static final double TELLING_SHARE = 1e-4;

    private static final int FEWEST_TELLING = 16;

    /** LibRaw rounds twice, so codes follow counts to about a step unless it has also corrected something. */
    private static final double MOST_MISFIT_CODES = 4;

    private static final int FIT_SAMPLES = 20_000;

    private final int width;
    private final int height;
    private final char[] codes;

    /** For each of the four places in the pattern, how many samples have each code. */
    private final List<int[]> histograms;

    /** The code that each stored number stands for; below 0 for a count below black. */
    private final IntToDoubleFunction level;

    SensorSamples(int width, int height, char[] codes) {
        this(width, height, codes, code -> code);
    }

    /** From the sensor's own counts, which still have their noise below black. A count of 0 is a dead pixel. */
    static SensorSamples ofCounts(int width, int height, char[] counts, double black, double white) {
        return new SensorSamples(
                width,
                height,
                counts,
                count -> count == 0 ? 0 : Math.min(WHITE, (count - black) * WHITE / (white - black)));
    }

    private SensorSamples(int width, int height, char[] codes, IntToDoubleFunction level) {
        this.level = level;
        this.width = width;
        this.height = height;
        this.codes = codes;
        histograms = Parallel.map(4, site -> byCode(histogram(width, height, codes, site), level));
    }

    private static int[] histogram(int width, int height, char[] codes, int site) {
        int[] histogram = new int[WHITE + 1];
        for (int y = site / 2; y < height; y += 2) {
            tally(codes, y * width + site % 2, (y + 1) * width, histogram);
        }
        return histogram;
    }

    private static int[] byCode(int[] stored, IntToDoubleFunction level) {
        int[] histogram = new int[WHITE + 1];
        for (int number = 0; number <= WHITE; number++) {
            histogram[(int) Math.max(0, level.applyAsDouble(number))] += stored[number];
        }
        return histogram;
    }

    private static void tally(char[] codes, int from, int to, int[] histogram) {
        for (int i = from; i < to; i += 2) {
            histogram[codes[i]]++;
        }
    }

    /** The lowest code at which any place in the pattern clips. */
    int clipCode() {
        return histograms.stream().mapToInt(this::clipCode).min().orElseThrow();
    }

    private int clipCode(int[] histogram) {
        int top = WHITE;
        for (int above = histogram[top]; above < telling() && top > LOWEST_CLIP; above += histogram[top]) {
            top--;
        }
        int foot = top - PILE_SPAN;
        long pile = count(histogram, foot + 1, top + 1);
        long below = Math.max(count(histogram, foot - PILE_SPAN + 1, foot + 1), FEWEST_TELLING / PILE_CONTRAST);
        if (top <= LOWEST_CLIP || pile < telling() || pile < PILE_CONTRAST * below) {
            return WHITE;
        }
        // What lies at the pile's foot in the same density as below it is still light.
        int code = foot + 1;
        for (long light = histogram[code]; light <= 2 * below && code < top; light += histogram[code]) {
            code++;
        }
        return code;
    }

    private static long count(int[] histogram, int from, int to) {
        return Arrays.stream(histogram, from, to).asLongStream().sum();
    }

    private double telling() {
        return Math.max(FEWEST_TELLING, TELLING_SHARE * codes.length / 4);
    }

    /** Fills the plane with the samples, with this code at 1. */
    void light(int clipCode, Plane light) {
        float[] samples = light.samples();
        // LibRaw rounds down, so the stated level itself can come out a step short.
        int clipped = Math.min(clipCode, WHITE - 1);
        float[] table = new float[WHITE + 1];
        for (int number = 0; number <= WHITE; number++) {
            float code = (float) level.applyAsDouble(number);
            table[number] = code < clipped ? code / clipCode : 1;
        }
        Parallel.forEach(height, y -> {
            for (int i = y * width; i < (y + 1) * width; i++) {
                samples[i] = table[codes[i]];
            }
        });
    }

    /** Whether enough samples sit at 0 for the shadows to come out too bright, and tinted by the white balance. */
    boolean losesNoiseAtBlack() {
        return level.applyAsDouble(1) > 0 && histograms.stream().anyMatch(histogram -> histogram[0] > 10 * telling());
    }

    /**
     * Gives the samples at 0 their true, negative values. LibRaw does not tell its black level and scale, but they are
     * the straight line from the sensor's counts to these codes. Where there is no such line, nothing changes.
     */
    void restoreBelowBlack(Plane light, SensorSamples counts, int clipCode) {
        if (counts.width != width || counts.height != height) {
            return;
        }
        Parallel.forEach(4, site -> {
            SimpleRegression line = new SimpleRegression();
            int step = 2 * (1 + (int) Math.sqrt(codes.length / 4.0 / FIT_SAMPLES));
            for (int y = site / 2; y < height; y += step) {
                for (int i = y * width + site % 2; i < (y + 1) * width; i += step) {
                    if (codes[i] > 0 && codes[i] < WHITE - 1) {
                        line.addData(counts.codes[i], codes[i]);
                    }
                }
            }
            if (!(Math.sqrt(line.getMeanSquareError()) < MOST_MISFIT_CODES && line.getSlope() > 0)) {
                return;
            }
            double slope = line.getSlope() / clipCode;
            double intercept = line.getIntercept() / clipCode;
            for (int y = site / 2; y < height; y += 2) {
                for (int i = y * width + site % 2; i < (y + 1) * width; i += 2) {
                    // A count of 0 is a dead pixel, not noise.
                    if (codes[i] == 0 && counts.codes[i] > 0) {
                        light.samples()[i] = (float) Math.min(0, intercept + slope * counts.codes[i]);
                    }
                }
            }
        });
    }
}
