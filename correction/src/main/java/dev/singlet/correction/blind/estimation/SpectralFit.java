package dev.singlet.correction.blind.estimation;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Scores kernels by how well they predict the photo's power spectrum. A blur leaves its own pattern of ridges and
 * valleys there, so the score needs no sharp picture, and cannot favour the blurred one.
 *
 * <p>The power at frequency f is taken to be exponentially distributed about a(|f|) · b(the direction of f) · (|K|² +
 * m(|f|)), which is Whittle's likelihood. a and b are free, since scenes differ in both; so is m, the level to which
 * noise fills the valleys. The score is the log-likelihood gained over no blur, in nats a pixel. It cannot tell a kernel
 * from its half turn, and a round blur without valleys scores about 0.
 */
public final class SpectralFit {
    private static final int RINGS = 24;
    private static final int SECTORS = 12;

    /** The levels m, against the mean of |K|² in the ring. The last one all but ignores the kernel. */
    private static final float[] FILLS = {0.03f, 0.1f, 0.3f, 1, 3, 30};

    /** The share of each side over which the frame fades out, so that its edges leave no mark in the spectrum. */
    private static final double TAPER = 0.1;

    /** Of a large spectrum, about this many frequencies are plenty. */
    private static final int MOST_FREQUENCIES = 60_000;

    /** Keeps the logarithm of an empty ring finite. */
    private static final double TINY = 1e-20;

    private final int width;
    private final int height;
    private final int[] places;
    private final int[] rings;
    private final int[] sectors;
    private final float[] power;
    private final double unblurred;

    /** @param evidence one channel */
    public SpectralFit(BlurEvidence evidence, int radius) {
        try (PeriodicGrid canvas = evidence.canvas(radius / 2)) {
            Fourier fourier = canvas.fourier();
            width = canvas.width();
            height = canvas.height();
            int stride = (width * height / 2 / MOST_FREQUENCIES | 1) * 2;
            // Rings are narrow where the scene's own power falls fast.
            float[] ring = fourier.gain((fx, fy) ->
                    Math.min(RINGS - 1, RINGS * Math.sqrt(Math.sqrt(fx * fx + fy * fy) / 0.6)));
            places = IntStream.range(0, width * height / stride)
                    .map(i -> i * stride + 1)
                    .toArray();
            rings = Arrays.stream(places).map(i -> (int) ring[i]).toArray();
            float[] slope = fourier.gain((fx, fy) -> fy / (fx + TINY));
            sectors = Arrays.stream(places)
                    .map(i -> (int) (SECTORS * (Math.atan(slope[i]) / Math.PI + 0.5) + 0.5) % SECTORS)
                    .toArray();
            float[] spectrum = curvature(evidence, canvas);
            fourier.forward(spectrum, spectrum);
            power = sampled(fourier.power(spectrum));
            float[] laplacian = sampled(canvas.laplacian());
            Vectors.affine(laplacian, 1, laplacian, Float.MIN_NORMAL);
            Vectors.invert(laplacian);
            Vectors.multiply(power, laplacian);
        }
        float[] flat = new float[places.length];
        Arrays.fill(flat, 1);
        unblurred = cost(flat);
    }

    /** The gain over no blur: 0.02 to 0.3 for a photo's own shake, and about 0 or less for any other. */
    public double score(Kernel kernel) {
        try (Fourier fourier = new Fourier(width, height)) {
            return unblurred - cost(sampled(fourier.power(fourier.transfer(kernel.plane()))));
        }
    }

    /** The Laplacian, whose spectrum is nearly level, faded out towards the edges and wherever it is not usable. */
    private static float[] curvature(BlurEvidence evidence, PeriodicGrid canvas) {
        float[] across = canvas.blank();
        float[] down = canvas.blank();
        float[] curvature = canvas.extend(evidence.light().plane(0));
        canvas.gradient(curvature, across, down);
        canvas.gradientAdjoint(across, down, curvature);
        Plane window = OpenCv.gaussian(evidence.usable(), 2);
        double[] columns = taper(window.width());
        double[] rows = taper(window.height());
        for (int y = 0; y < rows.length; y++) {
            for (int x = 0; x < columns.length; x++) {
                window.set(x, y, (float) (Math.max(0, 2 * window.at(x, y) - 1) * columns[x] * rows[y]));
            }
        }
        Vectors.multiply(curvature, canvas.place(window, 0));
        return curvature;
    }

    private static double[] taper(int length) {
        return IntStream.range(0, length)
                .mapToDouble(i -> Math.min(1, Math.min(i, length - 1 - i) / (TAPER * length)))
                .map(inside -> inside * inside * (3 - 2 * inside))
                .toArray();
    }

    private float[] sampled(float[] gain) {
        float[] samples = new float[places.length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = gain[places[i]];
        }
        return samples;
    }

    /** The negative log-likelihood for each pixel, with a, b and m fitted in turn. The pattern is used up. */
    private double cost(float[] pattern) {
        double[] level = means(rings, RINGS, i -> pattern[i]);
        for (int i = 0; i < pattern.length; i++) {
            pattern[i] = (float) (pattern[i] / level[rings[i]]);
        }
        double[][] logs = IntStream.range(0, FILLS.length)
                .mapToObj(n -> means(rings, RINGS, i -> Math.log(pattern[i] + FILLS[n])))
                .toArray(double[][]::new);
        double[] direction = new double[SECTORS];
        Arrays.fill(direction, 1);
        double[] costs = new double[RINGS];
        for (int turn = 0; turn < 2; turn++) {
            Arrays.fill(costs, Double.POSITIVE_INFINITY);
            float[] fill = new float[RINGS];
            for (int n = 0; n < FILLS.length; n++) {
                float tried = FILLS[n];
                double[] scale = means(rings, RINGS, i -> power[i] / (direction[sectors[i]] * (pattern[i] + tried)));
                for (int ring = 0; ring < RINGS; ring++) {
                    double cost = Math.log(scale[ring]) + logs[n][ring];
                    if (cost < costs[ring]) {
                        costs[ring] = cost;
                        fill[ring] = tried;
                        level[ring] = scale[ring];
                    }
                }
            }
            double[] fitted =
                    means(sectors, SECTORS, i -> power[i] / (level[rings[i]] * (pattern[i] + fill[rings[i]])));
            System.arraycopy(fitted, 0, direction, 0, SECTORS);
        }
        Arrays.setAll(direction, sector -> Math.log(direction[sector]));
        double sum = 0;
        for (int i = 0; i < pattern.length; i++) {
            sum += costs[rings[i]] + direction[sectors[i]];
        }
        return sum / pattern.length / 2;
    }

    private static double[] means(int[] bins, int count, IntToDoubleFunction value) {
        double[] sums = new double[count];
        int[] members = new int[count];
        for (int i = 0; i < bins.length; i++) {
            sums[bins[i]] += value.applyAsDouble(i);
            members[bins[i]]++;
        }
        Arrays.setAll(sums, bin -> sums[bin] / Math.max(1, members[bin]) + TINY);
        return sums;
    }
}
