package dev.singlet.profiles.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One parameter of a lens. At a point of the field it adds value · height^power · exp(i · turns · angle) to a slot and
 * its sine, or i times that if it is imaginary. A lens that is the same all round has only terms of no turns.
 *
 * @param name its key in a profile
 * @param channel the one channel that it acts on, or {@link #ALL_CHANNELS}
 * @param stage the step of a fit that frees it
 * @param spread how large it is in lenses at large: for what moves rays, as a multiple of the lens's RMS blur
 */
record Term(String name, int slot, int power, int turns, boolean imaginary, int channel, Stage stage, double spread) {
    static final int ALL_CHANNELS = -1;

    /** The steps of a fit, each of which frees more terms. */
    enum Stage {
        AXIS,
        THIRD_ORDER,
        FIFTH_ORDER,
        HIGH_ORDERS,
        /** The other channels, and what decentring adds. */
        WHOLE,
        /** Blades, and uneven polish. */
        IRREGULAR,
        /** What the geometry sets. */
        NEVER
    }

    /**
     * Order, fold, the number of even powers of the height from the lowest on, and the spread. The spreads are rounded
     * from the rays of ten classic designs; the high orders are large because they partly cancel.
     */
    private static final double[][] SYMMETRIC = {
        {2, 0, 4, 1.5}, {2, 2, 3, 1}, {3, 1, 3, 2}, {4, 0, 3, 2.5}, {3, 3, 2, 0.5}, {4, 2, 3, 2}, {5, 1, 3, 3},
        {6, 0, 3, 4}, {4, 4, 1, 0.3}, {5, 3, 1, 1}, {6, 2, 2, 4}, {7, 1, 2, 4}, {8, 0, 2, 3}, {10, 0, 1, 1.5}
    };

    /** Order, fold, power and turns of what a tilted or decentred element adds. */
    private static final int[][] DECENTRED = {
        {1, 1, 2, -1},
        {1, 1, 2, 1},
        {2, 0, 3, 1},
        {2, 2, 0, -2},
        {2, 2, 1, -1},
        {2, 2, 3, -1},
        {2, 2, 3, 1},
        {3, 1, 2, -1},
        {3, 1, 2, 1},
        {4, 0, 1, 1},
        {4, 2, 1, -1},
        {5, 1, 0, -1}
    };

    private static final double TILT_SPREAD = 0.2;
    private static final double DECENTRED_SPREAD = 0.05;
    private static final double POLISH_SPREAD = 1;

    /** The camera may have moved between the shots, or the sheet. */
    private static final double OFFSET_SPREAD = 0.02;

    /** PSFs are centred on the chief ray, as a rule, and nothing else tells where the iris lies within the cat's eye. */
    private static final double RADIAL_OFFSET_SPREAD = 0.003;

    private static final Map<Integer, List<Term>> BY_CHANNELS = new ConcurrentHashMap<>();

    /** All terms of a lens with so many channels, in the order of {@link Aberrations#values}. */
    static List<Term> all(int channels) {
        return BY_CHANNELS.computeIfAbsent(channels, Term::list);
    }

    private static List<Term> list(int channels) {
        List<Term> terms = new ArrayList<>();
        for (double[] family : SYMMETRIC) {
            int order = (int) family[0];
            int fold = (int) family[1];
            for (int power = fold; power < fold + 2 * family[2]; power += 2) {
                Stage stage = power == 0 && order <= 6
                        ? Stage.AXIS
                        : order + power <= 4
                                ? Stage.THIRD_ORDER
                                : order + power <= 6 ? Stage.FIFTH_ORDER : Stage.HIGH_ORDERS;
                addWave(terms, order, fold, power, 0, stage, family[3]);
            }
        }
        for (int power = 1; power <= 5; power += 2) {
            addWave(terms, 1, 1, power, 0, power == 1 ? Stage.THIRD_ORDER : Stage.HIGH_ORDERS, RADIAL_OFFSET_SPREAD);
        }
        addWave(terms, 1, 1, 0, -1, Stage.THIRD_ORDER, OFFSET_SPREAD);
        addWave(terms, 2, 0, 1, 1, Stage.THIRD_ORDER, TILT_SPREAD);
        addWave(terms, 3, 1, 0, -1, Stage.FIFTH_ORDER, DECENTRED_SPREAD);
        for (int[] term : DECENTRED) {
            addWave(
                    terms,
                    term[0],
                    term[1],
                    term[2],
                    term[3],
                    Stage.WHOLE,
                    term[0] == 1 ? OFFSET_SPREAD : DECENTRED_SPREAD);
        }
        for (Slots.Wave wave : Slots.WAVES) {
            boolean listed = wave.fold() == 0 || wave.order() <= 2 || (wave.fold() == 1 && wave.order() <= 5);
            if (!wave.sine() && !listed) {
                addWave(terms, wave.order(), wave.fold(), 0, -wave.fold(), Stage.IRREGULAR, POLISH_SPREAD);
            }
        }
        addPupil(terms);
        add(terms, "softness", Slots.SOFTNESS, 0, 0, Stage.AXIS, 0.1);
        add(terms, "diffraction", Slots.DIFFRACTION, 0, 0, Stage.HIGH_ORDERS, 0.02);
        add(terms, "stop_shift_h1", Slots.STOP_SHIFT, 1, 0, Stage.WHOLE, 0.1);
        add(terms, "stop_shift_h0", Slots.STOP_SHIFT, 0, -1, Stage.WHOLE, 0.1);
        for (int channel = 0; channel < channels; channel++) {
            addColour(terms, channel, channel == channels / 2);
        }
        return List.copyOf(terms);
    }

    private static void addPupil(List<Term> terms) {
        for (int slot : new int[] {Slots.OUTER_CLEARANCE, Slots.INNER_CLEARANCE}) {
            String rim = slot == Slots.OUTER_CLEARANCE ? "outer" : "inner";
            add(terms, rim + "_clearance", slot, 0, 0, Stage.FIFTH_ORDER, 0.12);
            add(terms, rim + "_shift_h1", slot + 1, 1, 0, Stage.FIFTH_ORDER, 0.35);
            add(terms, rim + "_shift_h3", slot + 1, 3, 0, Stage.HIGH_ORDERS, 0.06);
        }
        for (int blades = Slots.FEWEST_BLADES; blades <= Slots.MOST_BLADES; blades++) {
            add(
                    terms,
                    "iris" + blades,
                    Slots.IRIS + 2 * (blades - Slots.FEWEST_BLADES),
                    0,
                    -blades,
                    Stage.IRREGULAR,
                    0.03);
        }
        add(terms, "slant", Slots.SLANT, 2, 0, Stage.NEVER, 1);
    }

    /** The middle channel's rays are the lens's own; the others differ from them. */
    private static void addColour(List<Term> terms, int channel, boolean middle) {
        String own = "c" + channel + "_";
        Stage stage = Stage.WHOLE;
        terms.add(new Term(own + "axial", Slots.AXIAL_COLOUR, 0, 0, false, channel, middle ? Stage.AXIS : stage, 0.15));
        terms.add(new Term(own + "axial_skew", Slots.AXIAL_COLOUR_SKEW, 0, 0, false, channel, stage, 0.03));
        terms.add(new Term(own + "lateral", Slots.LATERAL_COLOUR, 1, 0, false, channel, stage, 0.05));
        if (middle) {
            return;
        }
        int[][] waves = {{2, 0, 0}, {2, 0, 2}, {4, 0, 0}, {1, 1, 1}, {1, 1, 3}, {3, 1, 1}, {2, 2, 2}};
        for (int[] wave : waves) {
            terms.add(new Term(
                    own + nameOf(wave[0], wave[1], wave[2]),
                    Slots.wave(wave[0], wave[1]),
                    wave[2],
                    0,
                    false,
                    channel,
                    stage,
                    0.15));
        }
        terms.add(new Term(own + "softness", Slots.SOFTNESS, 0, 0, false, channel, stage, 0.03));
    }

    static String nameOf(int order, int fold, int power) {
        return "n" + order + "m" + fold + "h" + power;
    }

    private static void addWave(
            List<Term> terms, int order, int fold, int power, int turns, Stage stage, double spread) {
        add(
                terms,
                nameOf(order, fold, power) + (turns == 0 ? "" : "t" + turns),
                Slots.wave(order, fold),
                power,
                turns,
                stage,
                spread);
    }

    private static void add(List<Term> terms, String name, int slot, int power, int turns, Stage stage, double spread) {
        terms.add(new Term(name, slot, power, turns, false, ALL_CHANNELS, stage, spread));
        if (turns != 0) {
            terms.add(new Term(name + "i", slot, power, turns, true, ALL_CHANNELS, stage, spread));
        }
    }

    /** Its spread in a fit that goes up to a stage: uneven polish also gives much of what decentring gives little of. */
    double spreadUpTo(Stage last) {
        boolean polish = last == Stage.IRREGULAR && slot < Slots.WAVES.size() && power == 0 && turns != 0;
        return polish ? POLISH_SPREAD : spread;
    }

    boolean movesRays() {
        return slot < Slots.MOVING;
    }

    /** Whether it is a term of the middle channel's wavefront, the same all round the axis, that does more than shift. */
    boolean isSymmetricWave() {
        return slot >= Slots.DEFOCUS && slot < Slots.WAVES.size() && turns == 0 && channel == ALL_CHANNELS;
    }

    /** Whether it is a ray aberration above the fifth order. */
    boolean isHighOrder() {
        return stage == Stage.HIGH_ORDERS && isSymmetricWave();
    }

    /** Whether it is the tilt of the plane in focus. */
    boolean isTilt() {
        return slot == Slots.DEFOCUS && power == 1;
    }

    /** Adds what this value makes of the amounts at a point. */
    void addTo(double[] amounts, double value, FieldPoint point, int pointChannel) {
        if (value == 0 || (channel != ALL_CHANNELS && channel != pointChannel)) {
            return;
        }
        double size = value;
        for (int i = 0; i < power; i++) {
            size *= point.height();
        }
        if (turns == 0) {
            amounts[slot] += size;
            return;
        }
        double phase = turns * point.angle() + (imaginary ? Math.PI / 2 : 0);
        amounts[slot] += size * Math.cos(phase);
        if (Slots.isPaired(slot)) {
            amounts[slot + 1] += size * Math.sin(phase);
        }
    }
}
