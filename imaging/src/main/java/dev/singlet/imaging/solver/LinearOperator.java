package dev.singlet.imaging.solver;

/** A linear map K from one array to several of the same length. */
public interface LinearOperator {
    /** Overwrites {@code image} with K x. */
    void apply(float[] x, float[][] image);

    /** Overwrites {@code x} with Kᵀ image. */
    void adjoint(float[][] image, float[] x);
}
