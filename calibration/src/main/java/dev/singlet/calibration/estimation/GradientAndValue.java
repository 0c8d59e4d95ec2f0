package dev.singlet.calibration.estimation;

import dev.singlet.imaging.solver.LinearOperator;

/**
 * Maps a square picture that wraps round at its edges to its forward differences in x and y, which the TV prior acts
 * on, and to itself, which the constraints act on.
 */
record GradientAndValue(int side) implements LinearOperator {
    static final int PARTS = 3;
    static final int VALUE = 2;

    @Override
    public void apply(float[] x, float[][] image) {
        float[] across = image[0];
        float[] down = image[1];
        for (int row = 0; row < x.length; row += side) {
            int below = (row + side) % x.length - row;
            int last = row + side - 1;
            for (int i = row; i < last; i++) {
                across[i] = x[i + 1] - x[i];
                down[i] = x[i + below] - x[i];
            }
            across[last] = x[row] - x[last];
            down[last] = x[last + below] - x[last];
        }
        System.arraycopy(x, 0, image[VALUE], 0, x.length);
    }

    @Override
    public void adjoint(float[][] image, float[] x) {
        float[] across = image[0];
        float[] down = image[1];
        float[] value = image[VALUE];
        for (int row = 0; row < x.length; row += side) {
            int above = (row + x.length - side) % x.length - row;
            float left = across[row + side - 1];
            for (int i = row; i < row + side; i++) {
                x[i] = value[i] + left - across[i] + down[i + above] - down[i];
                left = across[i];
            }
        }
    }

    /** The transfer function of KᵀK, at a frequency in cycles per pixel. */
    static double normalResponse(double fx, double fy) {
        return 5 - 2 * Math.cos(2 * Math.PI * fx) - 2 * Math.cos(2 * Math.PI * fy);
    }
}
