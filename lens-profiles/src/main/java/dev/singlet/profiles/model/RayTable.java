package dev.singlet.profiles.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The shapes of the slots that a fit uses, laid out ray by ray. The rays come in blocks, so that PSFs can be compared
 * with different ones and the error of too few rays averages out.
 */
final class RayTable {
    private static final int MOST_BLOCKS = 8;

    private final int count;
    private final int blocks;

    /** The free slots that move rays, then the others that do. */
    private final int[] moving;

    /** The free slots that move rays, then the free ones of the pupil. */
    private final int[] free;

    private final int freeMoving;
    private final boolean bladed;
    private final float[][] alongU;
    private final float[][] alongV;
    private final Map<Double, float[]> gains = new ConcurrentHashMap<>();

    /** With blocks of {@code count} rays. The free slots must be among those used. */
    RayTable(int count, BitSet used, BitSet freed) {
        this.count = count;
        blocks = Math.min(MOST_BLOCKS, Rays.COUNT / 2 / count);
        free = freed.stream().toArray();
        freeMoving = freed.get(0, Slots.MOVING).cardinality();
        moving = IntStream.concat(
                        Arrays.stream(free, 0, freeMoving),
                        used.get(0, Slots.MOVING).stream().filter(slot -> !freed.get(slot)))
                .toArray();
        bladed = !used.get(Slots.IRIS, Slots.SLANT).isEmpty();
        alongU = new float[blocks * count][moving.length + moving.length % 2];
        alongV = new float[blocks * count][alongU[0].length];
        for (int k = 0; k < moving.length; k++) {
            float[][] shape = Rays.shape(moving[k]);
            for (int ray = 0; ray < alongU.length; ray++) {
                alongU[ray][k] = shape[0][ray];
                alongV[ray][k] = shape[1][ray];
            }
        }
    }

    int count() {
        return count;
    }

    int first(int block) {
        return block % blocks * count;
    }

    int free() {
        return free.length;
    }

    int freeMoving() {
        return freeMoving;
    }

    int freeSlot(int number) {
        return free[number];
    }

    /** The number of a slot among the free ones. */
    int numberOf(int slot) {
        return Arrays.binarySearch(free, slot);
    }

    boolean isBladed() {
        return bladed;
    }

    float[] alongU(int ray) {
        return alongU[ray];
    }

    float[] alongV(int ray) {
        return alongV[ray];
    }

    /** {@link Slots#gain} for each free slot, and after those for each of the table's columns. */
    float[] gains(double opening) {
        return gains.computeIfAbsent(opening, key -> {
            float[] all = new float[free.length + moving.length];
            for (int k = 0; k < all.length; k++) {
                all[k] = (float) Slots.gain(
                        k < free.length ? free[k] : moving[k - free.length], Pupil.reach(opening, bladed), opening);
            }
            return all;
        });
    }

    /** What each of the table's columns is multiplied by. */
    float[] scaled(double[] amounts, float[] slotGains) {
        float[] scaled = new float[alongU[0].length];
        for (int k = 0; k < moving.length; k++) {
            scaled[k] = (float) amounts[moving[k]] * slotGains[free.length + k];
        }
        return scaled;
    }
}
