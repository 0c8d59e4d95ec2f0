package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Lets each cell of a grid hear its neighbours. Depth mostly changes by little from one cell to the next, and sometimes
 * by any amount, at an edge.
 */
final class BeliefPropagation {
    /** The odds of a change by one step against none. */
    private static final float ONE_STEP = 0.25f;

    /** The odds of any one jump. */
    private static final float JUMP = 0.003f;

    private static final int SWEEPS = 3;

    private BeliefPropagation() {}

    /** The probability of each step of defocus in each cell, from how likely each cell finds each by itself. */
    static float[][] beliefs(float[][] likelihoods, int columns) {
        int cells = likelihoods.length;
        int[] towards = {1, -1, columns, -columns};
        // By the direction in which it travelled, the message that each cell last received.
        float[][][] received = new float[4][cells][likelihoods[0].length];
        for (float[][] direction : received) {
            for (float[] message : direction) {
                Arrays.fill(message, 1);
            }
        }
        for (int sweep = 0; sweep < 4 * SWEEPS; sweep++) {
            int direction = sweep % 4;
            for (int i = 0; i < cells; i++) {
                int from = towards[direction] > 0 ? i : cells - 1 - i;
                int to = from + towards[direction];
                if (to >= 0 && to < cells && (direction > 1 || to / columns == from / columns)) {
                    pass(belief(likelihoods[from], received, from, direction ^ 1), received[direction][to]);
                }
            }
        }
        return IntStream.range(0, cells)
                .mapToObj(cell -> belief(likelihoods[cell], received, cell, -1))
                .toArray(float[][]::new);
    }

    private static float[] belief(float[] likelihood, float[][][] received, int cell, int leftOut) {
        float[] belief = likelihood.clone();
        for (int direction = 0; direction < 4; direction++) {
            if (direction != leftOut) {
                Vectors.multiply(belief, received[direction][cell]);
            }
        }
        float sum = 0;
        for (float each : belief) {
            sum += each;
        }
        Vectors.scale(belief, 1 / sum);
        return belief;
    }

    private static void pass(float[] belief, float[] message) {
        float below = 0;
        for (int i = 0; i < belief.length; i++) {
            below = belief[i] + ONE_STEP * below;
            message[i] = below + JUMP;
        }
        float above = 0;
        for (int i = belief.length - 1; i >= 0; i--) {
            message[i] += ONE_STEP * above;
            above = belief[i] + ONE_STEP * above;
        }
    }
}
