package dev.singlet.imaging.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrimalDualTest {
    private static final float[] DATA = {2, -1, 0.25f, 0.75f};
    private static final float WEIGHT = 0.5f;

    private record Scaling(float factor) implements LinearOperator {
        @Override
        public void apply(float[] x, float[][] image) {
            scale(x, image[0]);
        }

        @Override
        public void adjoint(float[][] image, float[] x) {
            scale(image[0], x);
        }

        private void scale(float[] from, float[] to) {
            for (int i = 0; i < from.length; i++) {
                to[i] = factor * from[i];
            }
        }
    }

    /** ½|x − data|² + weight · Σx over x ≥ 0 has its minimum at max(0, data − weight). */
    @ParameterizedTest
    @ValueSource(floats = {0.4f, 1, 3})
    void reachesAKnownMinimumAtAnyStepSizeAndInSeveralCalls(float factor) {
        PrimalDual solver = new PrimalDual(
                new Scaling(factor), (point, nearest) -> Simplex.cutOff(point[0], WEIGHT / factor, nearest[0]), v -> {
                    for (int i = 0; i < v.length; i++) {
                        v[i] = (v[i] + DATA[i]) / (1 + factor * factor);
                    }
                });
        float[] x = new float[DATA.length];
        float[][] dual = new float[1][DATA.length];

        for (int call = 0; call < 15; call++) {
            assertThat(solver.iterate(x, dual, 5)[0][1]).isNotNegative();
        }

        assertThat(x).containsExactly(new float[] {1.5f, 0, 0, 0.25f}, within(1e-3f));
    }
}
