package dev.singlet.imaging.solver;

import java.util.function.Consumer;

/**
 * The primal-dual iteration of Chambolle and Pock for min G(x) + F(Kx), with the primal step measured by KᵀK:
 *
 * <pre>
 * z = prox_F(Kx + y)
 * y' = y + Kx − z
 * x' = argmin G(u) + ⟨Ku, 2y' − y⟩ + ½|K(u − x)|²
 * </pre>
 *
 * This preconditioned form converges for any scale of K, so the step sizes are folded into K. It suits problems in
 * which G and KᵀK are both diagonal in Fourier space.
 *
 * @param operator K
 * @param prior the proximal step of F
 * @param primalStep replaces v by the u that minimises G(u) + ½|Ku|² − ⟨u, v⟩
 */
public record PrimalDual(LinearOperator operator, ProximalStep prior, Consumer<float[]> primalStep) {
    /** Any factor below 2 converges; one near it takes about half as many iterations as 1. */
    private static final float OVER_RELAXATION = 1.8f;

    /**
     * Improves {@code x} and {@code dual} in place; a later call can go on from them.
     *
     * @return z, which tends to Kx and, unlike it, meets the constraints in F after any number of iterations
     */
    public float[][] iterate(float[] x, float[][] dual, int iterations) {
        float[][] z = new float[dual.length][x.length];
        float[][] work = new float[dual.length][x.length];
        // Until the end, "dual" holds Kx + y: all that one iteration hands to the next.
        operator.apply(x, work);
        addDifference(1, work, z, dual);
        for (int iteration = 0; iteration < iterations; iteration++) {
            prior.apply(dual, z);
            for (int part = 0; part < dual.length; part++) {
                reflect(dual[part], z[part], work[part]);
            }
            operator.adjoint(work, x);
            primalStep.accept(x);
            operator.apply(x, work);
            addDifference(OVER_RELAXATION, work, z, dual);
        }
        prior.apply(dual, z);
        for (int part = 0; part < dual.length; part++) {
            for (int i = 0; i < x.length; i++) {
                dual[part][i] -= z[part][i];
            }
        }
        return z;
    }

    private static void reflect(float[] point, float[] mirror, float[] reflection) {
        for (int i = 0; i < point.length; i++) {
            reflection[i] = 2 * mirror[i] - point[i];
        }
    }

    private static void addDifference(float factor, float[][] plus, float[][] minus, float[][] sum) {
        for (int part = 0; part < sum.length; part++) {
            float[] a = plus[part];
            float[] b = minus[part];
            float[] to = sum[part];
            for (int i = 0; i < to.length; i++) {
                to[i] += factor * (a[i] - b[i]);
            }
        }
    }
}
