package dev.singlet.correction.solve.stochastic;

import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A chain that wanders over a grid and offers to add or remove a quantum at each place. It lingers where that pays, and
 * halves the quantum when it seldom does.
 */
final class RandomWalk {
    /** γ: with a smaller share of its offers taken, a sweep halves the quantum. */
    private static final double SELDOM = 0.1;

    /** ε: the walk is over when fewer than this share of offers of the smallest quantum are taken. */
    private static final double HARDLY_EVER = 0.001;

    /** Of 1024 moves, this many jump to anywhere. */
    private static final int JUMPS = 20;

    private static final int STRIDES = 1 << 12;

    private final Objective objective;
    private final boolean[] open;
    private final int[] places;
    private final int[] strides = new int[STRIDES];
    private final SplittableRandom random;
    private final float leastQuantum;
    private float quantum;
    private int here;
    private float lastGain;
    private long offered;
    private long taken;

    /** How a walk starts: its first and smallest quantum, and the standard deviation of a stride in pixels. */
    record Gait(float quantum, float leastQuantum, double stride) {}

    /** @param open the places that may change */
    RandomWalk(Objective objective, boolean[] open, int width, Gait gait, SplittableRandom random) {
        this.objective = objective;
        this.open = open;
        this.random = random;
        places = IntStream.range(0, open.length).filter(i -> open[i]).toArray();
        for (int i = 0; i < STRIDES; i += 2) {
            strides[i] = (int) (Math.round(gait.stride() * random.nextGaussian()) * width
                    + Math.round(gait.stride() * random.nextGaussian()));
            // Each stride has its opposite, or the chain would drift to one side.
            strides[i + 1] = -strides[i];
        }
        quantum = gait.quantum();
        leastQuantum = gait.leastQuantum();
        here = places.length == 0 ? 0 : places[random.nextInt(places.length)];
    }

    /** The number of open places. */
    int size() {
        return places.length;
    }

    void wander(int offers) {
        for (int i = 0; i < offers && places.length > 0; i++) {
            // One draw serves all three choices: 10 bits for the kind of move, 30 for its end, 24 for the roulette.
            long draw = random.nextLong();
            int choice = (int) (draw >>> 10) & (1 << 30) - 1;
            int next = here + strides[choice % STRIDES];
            if ((draw & 1023) < JUMPS || next < 0 || next >= open.length || !open[next]) {
                next = places[(int) (((long) choice * places.length) >>> 30)];
            }
            float gain = objective.offer(next, quantum);
            taken += gain > 0 ? 1 : 0;
            if (gain >= lastGain * (draw >>> 40) * 0x1p-24f) {
                here = next;
            }
            lastGain = gain;
        }
        offered += offers;
    }

    /** Fits the quantum to the offers since the last call, and tells whether going on is worth it. */
    boolean endSweep() {
        boolean worthIt = taken > HARDLY_EVER * offered || (quantum > leastQuantum && places.length > 0);
        if (taken < SELDOM * offered) {
            quantum = Math.max(leastQuantum, quantum / 2);
        }
        offered = 0;
        taken = 0;
        return worthIt;
    }
}
