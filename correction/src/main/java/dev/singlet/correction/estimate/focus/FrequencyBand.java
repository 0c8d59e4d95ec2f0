package dev.singlet.correction.estimate.focus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;

/**
 * The frequencies of a window at which blurs are compared, laid out in a row. The row cycles through the {@link
 * #SECTORS} of direction, so that a value for each sector is spread along it by copying.
 */
final class FrequencyBand {
    static final int SECTORS = 8;

    /** Neighbouring frequencies of a tapered window tell much the same, so more than these add little. */
    private static final int MOST = 768;

    /** The lowest frequencies hold mostly what leaks from their neighbours. */
    private static final double LEAST_CYCLES = 1.9;

    /** The four neighbours of a frequency, into each of which a Hann window leaks this share of its power. */
    private static final int[][] STENCIL = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}};

    private static final float LEAK = 1 / 6f;

    /** Power laws are 1 at this frequency, in the middle of the band. */
    private static final double PIVOT = 0.1;

    final int side;
    final int count;

    /** In cycles per pixel. */
    final float[] fx;

    final float[] fy;
    final float[] frequency;

    /** The logarithm of the frequency over {@link #PIVOT}. */
    final float[] logFrequency;

    private final Map<Double, float[]> powerLaws = new ConcurrentHashMap<>();

    /** By place in the stencil: where a packed spectrum holds each part, and the sign of the imaginary one. */
    private final int[][] real = new int[STENCIL.length][];

    private final int[][] imaginary = new int[STENCIL.length][];
    private final float[][] sign = new float[STENCIL.length][];

    private record Bin(int x, int y) {
        double radius() {
            return Math.sqrt(x * x + y * y);
        }

        /** High frequencies are thinned out like a chessboard before any is given up. */
        double rank() {
            return ((x + y) & 1) == 0 ? radius() : 1000 + radius();
        }
    }

    FrequencyBand(int side, double highest) {
        this.side = side;
        List<Bin> bins = new ArrayList<>();
        for (int x = 0; x < side / 2 - 1; x++) {
            for (int y = x == 0 ? 1 : 2 - side / 2; y < side / 2 - 1; y++) {
                Bin bin = new Bin(x, y);
                if (bin.radius() >= LEAST_CYCLES && bin.radius() <= highest * side) {
                    bins.add(bin);
                }
            }
        }
        count = Math.min(MOST, bins.size() / (4 * SECTORS) * 4 * SECTORS);
        bins.sort(Comparator.comparingDouble(Bin::rank));
        List<Bin> byAngle = bins.stream()
                .limit(count)
                .sorted(Comparator.comparingDouble(bin -> Math.atan2(bin.y, bin.x)))
                .toList();
        fx = new float[count];
        fy = new float[count];
        frequency = new float[count];
        Arrays.setAll(real, n -> new int[count]);
        Arrays.setAll(imaginary, n -> new int[count]);
        Arrays.setAll(sign, n -> new float[count]);
        for (int i = 0; i < count; i++) {
            Bin bin = byAngle.get(i % SECTORS * (count / SECTORS) + i / SECTORS);
            fx[i] = (float) bin.x / side;
            fy[i] = (float) bin.y / side;
            frequency[i] = (float) (bin.radius() / side);
            for (int n = 0; n < STENCIL.length; n++) {
                locate(n, i, bin.x + STENCIL[n][0], bin.y + STENCIL[n][1]);
            }
        }
        logFrequency = radial(cycles -> Math.log(cycles / PIVOT));
    }

    private void locate(int n, int i, int x, int y) {
        boolean mirrored = x < 0 || (x == 0 && y < 0);
        int column = Math.abs(x);
        int row = mirrored ? -y : y;
        real[n][i] = column == 0 ? (2 * row - 1) * side : Math.floorMod(row, side) * side + 2 * column - 1;
        imaginary[n][i] = real[n][i] + (column == 0 ? side : 1);
        sign[n][i] = mirrored ? -1 : 1;
    }

    /** A function of the frequency's magnitude, along the row. */
    float[] radial(DoubleUnaryOperator function) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) function.applyAsDouble(frequency[i]);
        }
        return values;
    }

    /** A new row that falls with the frequency to this exponent. */
    float[] falling(double exponent) {
        return powerLaws
                .computeIfAbsent(exponent, key -> radial(cycles -> Math.pow(cycles / PIVOT, -exponent)))
                .clone();
    }

    /** Picks the row out of a packed spectrum. */
    void read(float[] spectrum, float[] re, float[] im) {
        for (int i = 0; i < count; i++) {
            re[i] = spectrum[real[0][i]];
            im[i] = spectrum[imaginary[0][i]];
        }
    }

    /** A transfer function as a window sees it: its mean over the frequencies that leak together, and its variance. */
    void readLeaking(float[] spectrum, float[] re, float[] im, float[] variance) {
        for (int n = 0; n < STENCIL.length; n++) {
            float share = n == 0 ? 1 - 4 * LEAK : LEAK;
            int[] realAt = real[n];
            int[] imaginaryAt = imaginary[n];
            float[] signs = sign[n];
            for (int i = 0; i < count; i++) {
                float a = spectrum[realAt[i]];
                float b = signs[i] * spectrum[imaginaryAt[i]];
                re[i] += share * a;
                im[i] += share * b;
                variance[i] += share * (a * a + b * b);
            }
        }
        for (int i = 0; i < count; i++) {
            variance[i] = Math.abs(variance[i] - re[i] * re[i] - im[i] * im[i]);
        }
    }
}
