package dev.singlet.correction.solve.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LocalPenaltiesTest {
    private static final int W = 12;

    /** A prior, and the term of its sum that belongs to one place, written out from its formula. */
    private record Case(LocalPenalty prior, ToDoubleBiFunction<float[][], Integer> term) {}

    static Stream<Case> cases() {
        return Stream.of(
                new Case(LocalPenalties.sparseGradient(0.6), (x, i) -> power(Math.hypot(d(x[0], i, 1), d(x[0], i, W)))),
                new Case(
                        LocalPenalties.sparseSecondDerivatives(0.6),
                        (x, i) -> power(d(x[0], i, 1) + d(x[0], i, -1))
                                + 2 * power(d(x[0], i + W, 1) - d(x[0], i, 1))
                                + power(d(x[0], i, W) + d(x[0], i, -W))),
                new Case(
                        LocalPenalties.crossChannel(),
                        (x, i) -> hue(x[0], x[1], i) + hue(x[0], x[2], i) + hue(x[1], x[2], i)),
                new Case(
                        LocalPenalties.smoothness(),
                        (x, i) -> Math.pow(steps(x[0], i).sum(), 2)),
                new Case(LocalPenalties.sparsity(0.6), (x, i) -> power(x[0][i])),
                new Case(
                        LocalPenalties.continuity(0.5),
                        (x, i) -> Math.pow(
                                steps(x[0], i).map(s -> s / (1 + 4 * s * s)).sum() / 4, 2)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theLocalCostChangesAsTheWholeSumDoes(Case tested) {
        Random random = new Random(1);
        float[][] planes = new float[3][W * W];
        for (int i = 0; i < 3 * W * W; i++) {
            planes[i % 3][i / 3] = random.nextFloat();
        }
        int place = 6 * W + 6;
        double local = tested.prior().around(planes, 0, place, W);
        double whole = sum(tested, planes);

        planes[0][place] += 0.7f;

        assertThat(tested.prior().around(planes, 0, place, W) - local)
                .isCloseTo(sum(tested, planes) - whole, withinPercentage(0.5));
    }

    private static double sum(Case tested, float[][] planes) {
        return IntStream.range(2 * W, W * W - 2 * W)
                .mapToDouble(i -> tested.term().applyAsDouble(planes, i))
                .sum();
    }

    private static double d(float[] x, int i, int step) {
        return x[i + step] - x[i];
    }

    private static DoubleStream steps(float[] x, int i) {
        return IntStream.of(-1, 1, -W, W).mapToDouble(step -> d(x, i, step));
    }

    private static double power(double value) {
        return Math.pow(Math.abs(value), 0.6);
    }

    private static double hue(float[] a, float[] b, int i) {
        return IntStream.of(1, W)
                .mapToDouble(step -> Math.abs((a[i] + 0.03) * d(b, i, step) - (b[i] + 0.03) * d(a, i, step)))
                .sum();
    }
}
