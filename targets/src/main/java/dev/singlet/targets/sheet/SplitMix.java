package dev.singlet.targets.sheet;

/**
 * The SplitMix64 generator of Steele, Lea and Flood. It is spelled out because printed sheets depend on every bit of
 * it, and the JDK does not promise to keep its own the same.
 */
final class SplitMix {
    private long state;

    /** The stream of one patch; {@code key} has 32 bits. */
    SplitMix(long key, int column, int row) {
        state = (key << 32) | ((long) row << 16) | column;
    }

    /** The next 32 bits, as a number from 0 up. */
    long next() {
        state += 0x9E3779B97F4A7C15L;
        long z = state;
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return (z ^ (z >>> 31)) >>> 32;
    }

    /** A number from 0 to {@code bound - 1}. */
    int below(int bound) {
        return (int) ((next() * bound) >>> 32);
    }
}
