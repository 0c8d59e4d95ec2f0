package dev.singlet.imaging.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class SimplexTest {
    /** One projector serves all arrays of a try, so that it starts from thresholds that are far off. */
    @Property(seed = "1", tries = 100)
    void agreesWithTheProjectionFoundBySorting(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 200) int length,
            @ForAll @DoubleRange(min = 0.1, max = 2) double sum) {
        Random random = new Random(seed);
        Simplex simplex = new Simplex(sum);
        for (double offset : new double[] {0, 3, -3}) {
            float[] point = new float[length];
            for (int i = 0; i < length; i++) {
                point[i] = (float) (offset + 0.2 * random.nextGaussian());
            }
            float[] nearest = new float[length];

            simplex.project(point, nearest);

            double threshold = thresholdBySorting(point, sum);
            for (int i = 0; i < length; i++) {
                assertThat((double) nearest[i]).isCloseTo(Math.max(0, point[i] - threshold), within(1e-4));
            }
        }
    }

    private static double thresholdBySorting(float[] point, double sum) {
        double[] falling = IntStream.range(0, point.length)
                .mapToDouble(i -> -point[i])
                .sorted()
                .toArray();
        double threshold = Double.NEGATIVE_INFINITY;
        double total = 0;
        for (int i = 0; i < falling.length; i++) {
            total -= falling[i];
            threshold = Math.max(threshold, (total - sum) / (i + 1));
        }
        return threshold;
    }
}
