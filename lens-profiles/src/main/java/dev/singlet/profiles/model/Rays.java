package dev.singlet.profiles.model;

import dev.singlet.imaging.parallel.Lazy;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.special.BesselJ;
import org.apache.commons.math3.special.Erf;

/**
 * One fixed set of rays through the unit disc, and where each of the {@link Slots} sends them. They follow Sobol's
 * sequence, so any run of 2ⁿ that starts at a multiple of 2ⁿ is evenly spread by itself.
 */
final class Rays {
    static final int COUNT = 1 << 15;

    private static final int QUANTILES = 256;

    /** Airy's pattern is followed to its fifth dark ring, which holds 96% of the light. */
    private static final double AIRY_REACH = 16.5;

    /** Place in the pupil, colour, and a distance and a direction each for diffraction, softness and the pixel. */
    private static final float[][] SPREAD = spread(9);

    /** A bell curve's quantiles, in standard deviations. */
    private static final double[] BELL = IntStream.range(0, QUANTILES)
            .mapToDouble(i -> Math.sqrt(2) * Erf.erfInv((2 * i + 1.0) / QUANTILES - 1))
            .toArray();

    static final float[] TURNS = SPREAD[1];
    private static final float[] RADIUS = table(ray -> Math.sqrt(SPREAD[0][ray]));
    static final float[] U = table(ray -> RADIUS[ray] * SineTable.cos(SPREAD[1][ray]));
    static final float[] V = table(ray -> RADIUS[ray] * SineTable.sin(SPREAD[1][ray]));

    private static final List<Lazy<float[][]>> SHAPES = IntStream.range(0, Slots.MOVING)
            .mapToObj(slot -> new Lazy<>(() -> shapeOf(slot)))
            .toList();

    private static final List<Lazy<float[]>> HARMONICS = IntStream.range(Slots.IRIS, Slots.SLANT)
            .mapToObj(slot -> new Lazy<>(() -> table(ray -> harmonic(slot, TURNS[ray]))))
            .toList();

    private Rays() {}

    /** Along u and along v, by ray. */
    static float[][] shape(int slot) {
        return SHAPES.get(slot).get();
    }

    /** The term of the iris's radius that a slot from {@link Slots#IRIS} on stands for. */
    static float harmonic(int slot, double angleTurns) {
        double turns = (Slots.FEWEST_BLADES + ((slot - Slots.IRIS) >> 1)) * angleTurns;
        return (slot - Slots.IRIS) % 2 == 0 ? SineTable.cos(turns) : SineTable.sin(turns);
    }

    /** The same by ray. */
    static float[] harmonic(int slot) {
        return HARMONICS.get(slot - Slots.IRIS).get();
    }

    private static float[][] spread(int dimensions) {
        SobolSequenceGenerator sobol = new SobolSequenceGenerator(dimensions);
        float[][] spread = new float[dimensions][COUNT];
        for (int ray = 0; ray < COUNT; ray++) {
            double[] point = sobol.nextVector();
            for (int d = 0; d < dimensions; d++) {
                // Flipping the same bits of every ray keeps the spread even, and moves it off the rim of its cells.
                int bits = (int) (point[d] * (1 << 20)) ^ (((d + 1) * 0x9E3779B9) >>> 12);
                spread[d][ray] = (float) bits / (1 << 20);
            }
        }
        return spread;
    }

    private static float[][] shapeOf(int slot) {
        if (slot < Slots.WAVES.size()) {
            return waveShape(Slots.WAVES.get(slot));
        }
        if (slot == Slots.AXIAL_COLOUR || slot == Slots.AXIAL_COLOUR_SKEW) {
            float[] colour = table(ray -> slot == Slots.AXIAL_COLOUR ? colour(ray) : colour(ray) * colour(ray) - 1);
            return new float[][] {table(ray -> colour[ray] * U[ray]), table(ray -> colour[ray] * V[ray])};
        }
        if (slot == Slots.LATERAL_COLOUR) {
            return new float[][] {table(Rays::colour), new float[COUNT]};
        }
        if (slot == Slots.DIFFRACTION) {
            return scatter(airyQuantiles(), 3);
        }
        if (slot == Slots.SOFTNESS) {
            return scatter(
                    IntStream.range(0, QUANTILES)
                            .mapToDouble(i -> Math.sqrt(-2 * Math.log(1 - (i + 0.5) / QUANTILES)))
                            .toArray(),
                    5);
        }
        if (slot == Slots.PIXEL) {
            return new float[][] {table(ray -> SPREAD[7][ray] - 0.5), table(ray -> SPREAD[8][ray] - 0.5)};
        }
        return shape(Slots.OFFSET + slot - Slots.STOP_SHIFT);
    }

    private static float[][] waveShape(Slots.Wave wave) {
        float[][] shape = new float[2][COUNT];
        for (int ray = 0; ray < COUNT; ray++) {
            double[] landing = Slots.landing(wave, U[ray], V[ray]);
            shape[0][ray] = (float) landing[0];
            shape[1][ray] = (float) landing[1];
        }
        return shape;
    }

    private static double colour(int ray) {
        return BELL[(int) (QUANTILES * SPREAD[2][ray])];
    }

    private static float[][] scatter(double[] radii, int dimension) {
        float[] radius = table(ray -> radii[(int) (QUANTILES * SPREAD[dimension][ray])]);
        return new float[][] {
            table(ray -> radius[ray] * SineTable.cos(SPREAD[dimension + 1][ray])),
            table(ray -> radius[ray] * SineTable.sin(SPREAD[dimension + 1][ray]))
        };
    }

    /** In units of λN. */
    private static double[] airyQuantiles() {
        double[] radii = new double[QUANTILES];
        double step = 0.04;
        double all = airyLightWithin(AIRY_REACH);
        double x = step;
        double within = 0;
        for (int i = 0; i < QUANTILES; i++) {
            while (within < all * (i + 0.5) / QUANTILES) {
                x += step;
                within = airyLightWithin(x);
            }
            radii[i] = (x - step / 2) / Math.PI;
        }
        return radii;
    }

    private static double airyLightWithin(double x) {
        return 1 - Math.pow(BesselJ.value(0, x), 2) - Math.pow(BesselJ.value(1, x), 2);
    }

    private static float[] table(IntToDoubleFunction value) {
        float[] table = new float[COUNT];
        for (int ray = 0; ray < COUNT; ray++) {
            table[ray] = (float) value.applyAsDouble(ray);
        }
        return table;
    }
}
