package dev.singlet.correction.solve.highlights;

import java.util.Arrays;

/** Gradient descent with momentum, in which each unknown's step is scaled by the size of its own recent gradients. */
final class Adam {
    private static final float MOMENTUM = 0.7f;
    private static final float MEMORY = 0.9f;

    /** Unknowns that hardly matter stay where they are. */
    private static final float NEGLIGIBLE = 1e-4f;

    final float[] values;

    /** Minus the gradient: add to it before each step, which clears it. */
    final float[] descent;

    private final float[] mean;
    private final float[] meanSquare;

    Adam(int unknowns) {
        values = new float[unknowns];
        descent = new float[unknowns];
        mean = new float[unknowns];
        meanSquare = new float[unknowns];
    }

    /** Moves each value by about {@code rate} at most. */
    void step(float rate) {
        for (int i = 0; i < values.length; i++) {
            mean[i] += (1 - MOMENTUM) * (descent[i] - mean[i]);
            meanSquare[i] += (1 - MEMORY) * (descent[i] * descent[i] - meanSquare[i]);
            values[i] += rate * mean[i] / ((float) Math.sqrt(meanSquare[i]) + NEGLIGIBLE);
        }
        Arrays.fill(descent, 0);
    }

    /** Moves each value into the range from −limit to limit. */
    void keepWithin(float limit) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(-limit, Math.min(limit, values[i]));
        }
    }
}
