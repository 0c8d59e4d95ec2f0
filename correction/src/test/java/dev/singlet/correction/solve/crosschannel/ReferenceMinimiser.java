package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.imaging.picture.Kernel;
import java.util.List;

/**
 * Minimises a tile's objective the slow way, sharing no code with the solver: accelerated gradient descent in double
 * precision, with every convolution summed directly and the norms rounded off at zero. The tile wraps round.
 *
 * <pre>½ Σ weight · (K δ − residual)² + Σ λ · (a |h·D(x + δ)| + b |D(x + δ) − h h·D(x + δ)|)</pre>
 *
 * The second sum runs over the pixels and both orders of derivatives D. The hue h is that of the start x.
 *
 * @param samples the weight of each sample, by channel; negative where it is only a lower bound
 */
record ReferenceMinimiser(
        int side,
        List<Kernel> kernels,
        float[][] start,
        float[][] residual,
        float[][] samples,
        DataWeights.Weights weights) {
    private static final double ROUNDING = 3e-5;
    private static final double MIXED = Math.sqrt(2);

    /** By order and direction, as dx, dy and factor. */
    private static final double[][][][] STENCILS = {
        {{{1, 0, 1}, {0, 0, -1}}, {{0, 1, 1}, {0, 0, -1}}},
        {
            {{1, 0, 1}, {0, 0, -2}, {-1, 0, 1}},
            {{0, 1, 1}, {0, 0, -2}, {0, -1, 1}},
            {{1, 1, MIXED}, {1, 0, -MIXED}, {0, 1, -MIXED}, {0, 0, MIXED}}
        }
    };

    /** a and b, by order, before the prior has looked for flat areas. */
    private static final double[][] PRICES = {{1.4 * 0.8, 1.4 * 4}, {1.4 * 0.4, 1.4}};

    /** δ, by channel. */
    double[][] change(int steps, double rate) {
        double[][] change = new double[3][side * side];
        double[][] ahead = new double[3][side * side];
        for (int step = 0; step < steps; step++) {
            double[][] slope = new double[3][side * side];
            for (int i = 0; i < side * side; i++) {
                addData(i, ahead, slope);
                addPrior(i, 0, ahead, slope);
                addPrior(i, 1, ahead, slope);
            }
            for (int c = 0; c < 3; c++) {
                for (int i = 0; i < side * side; i++) {
                    double next = ahead[c][i] - rate * slope[c][i];
                    ahead[c][i] = next + step / (step + 5.0) * (next - change[c][i]);
                    change[c][i] = next;
                }
            }
        }
        return change;
    }

    private int beside(int i, double dx, double dy) {
        return (i / side + (int) dy + side) % side * side + (i + (int) dx + side) % side;
    }

    private void addData(int i, double[][] change, double[][] slope) {
        for (int c = 0; c < 3; c++) {
            double miss = -residual[c][i];
            for (int tap = 0; tap < 9; tap++) {
                miss += kernels.get(c).plane().samples()[tap] * change[c][beside(i, 1 - tap % 3, 1 - tap / 3)];
            }
            double pull = weights.data()[c] * Math.abs(samples[c][i]) * (samples[c][i] < 0 ? Math.min(0, miss) : miss);
            for (int tap = 0; tap < 9; tap++) {
                slope[c][beside(i, 1 - tap % 3, 1 - tap / 3)] +=
                        kernels.get(c).plane().samples()[tap] * pull;
            }
        }
    }

    private void addPrior(int i, int order, double[][] change, double[][] slope) {
        double[] hue = {start[0][i] + 0.01, start[1][i] + 0.01, start[2][i] + 0.01};
        double length = Math.sqrt(hue[0] * hue[0] + hue[1] * hue[1] + hue[2] * hue[2]);
        double[][][] stencils = STENCILS[order];
        double[][] derivative = new double[stencils.length][3];
        double[] along = new double[stencils.length];
        double all = 0;
        double brightness = 0;
        for (int k = 0; k < stencils.length; k++) {
            for (int c = 0; c < 3; c++) {
                for (double[] tap : stencils[k]) {
                    int j = beside(i, tap[0], tap[1]);
                    derivative[k][c] += tap[2] * (start[c][j] + change[c][j]);
                }
                along[k] += derivative[k][c] * hue[c] / length;
                all += derivative[k][c] * derivative[k][c];
            }
            brightness += along[k] * along[k];
        }
        double lambda = weights.prior()[i] * Math.sqrt(Math.sqrt(3) / length);
        double onBrightness = lambda * PRICES[order][0] / Math.sqrt(brightness + ROUNDING * ROUNDING);
        double onColour = lambda * PRICES[order][1] / Math.sqrt(all - brightness + ROUNDING * ROUNDING);
        for (int k = 0; k < stencils.length; k++) {
            for (int c = 0; c < 3; c++) {
                double parallel = along[k] * hue[c] / length;
                double pull = onBrightness * parallel + onColour * (derivative[k][c] - parallel);
                for (double[] tap : stencils[k]) {
                    slope[c][beside(i, tap[0], tap[1])] += tap[2] * pull;
                }
            }
        }
    }
}
