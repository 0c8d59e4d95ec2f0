package dev.singlet.correction.crosschannel;

/** The operator from a tile to its two first and three second derivatives, and its adjoint. */
final class Derivatives {
    /** The mixed derivative stands for two entries of the Hessian; with this factor the norm has no favoured axis. */
    private static final float MIXED = (float) Math.sqrt(2);

    private final Torus torus;

    Derivatives(Torus torus) {
        this.torus = torus;
    }

    /** The gain of first derivatives and their adjoint in turn. That of the second derivatives is its square. */
    static double laplacian(double fx, double fy) {
        return 4 - 2 * Math.cos(2 * Math.PI * fx) - 2 * Math.cos(2 * Math.PI * fy);
    }

    void apply(float[] tile, float[][] first, float[][] second) {
        torus.difference(tile, 1, 0, 1, first[0]);
        torus.difference(tile, 0, 1, 1, first[1]);
        torus.difference(first[0], -1, 0, 1, second[0]);
        torus.difference(first[1], 0, -1, 1, second[1]);
        torus.difference(first[0], 0, 1, MIXED, second[2]);
    }

    /** tile = factor · (D₁ᵀ first + secondWeight · D₂ᵀ second). It overwrites {@code first}. */
    void adjoint(float[][] first, float[][] second, float secondWeight, float factor, float[] tile) {
        torus.addDifference(second[0], 1, 0, secondWeight, first[0]);
        torus.addDifference(second[1], 0, 1, secondWeight, first[1]);
        torus.addDifference(second[2], 0, -1, secondWeight * MIXED, first[0]);
        torus.difference(first[0], -1, 0, factor, tile);
        torus.addDifference(first[1], 0, -1, factor, tile);
    }
}
