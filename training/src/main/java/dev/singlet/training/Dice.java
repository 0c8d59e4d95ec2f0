package dev.singlet.training;

import java.util.Random;
import java.util.SplittableRandom;

/** Seeded draws. */
final class Dice {
    private final Random random;

    Dice(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    double between(double least, double most) {
        return least + (most - least) * random.nextDouble();
    }

    /** Even in the logarithm. */
    double scale(double least, double most) {
        return Math.exp(between(Math.log(least), Math.log(most)));
    }

    double normal(double deviation) {
        return deviation * random.nextGaussian();
    }

    boolean chance(double share) {
        return random.nextDouble() < share;
    }

    int below(int bound) {
        return random.nextInt(bound);
    }
}
