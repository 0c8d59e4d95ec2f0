package dev.singlet.profiles.model;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.profiles.optics.EvenSpread;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * Rays through the pupil at one aperture, and where each of the classical aberrations sends them. A ray lands at Σ
 * amount · shape, so that stopping down does to each aberration what optics says it must.
 */
@SuppressWarnings("EnumOrdinal") // The enum names the rows of a matrix that is never stored.
final class Bundle {
    /** The ways in which a ray can miss its point; ρ is its place in the pupil and λ its colour within the channel. */
    enum Term {
        /** ρ. */
        DEFOCUS,
        ASTIGMATISM,
        ASTIGMATISM_DIAGONAL,
        COMA_X,
        COMA_Y,
        /** ρ³. */
        SPHERICAL,
        /** ρ⁵. */
        SPHERICAL_FIFTH,
        /** λρ. */
        AXIAL_COLOUR,
        /** λ²ρ: dispersion is steeper towards blue. */
        AXIAL_COLOUR_SKEW,
        /** λ. */
        LATERAL_COLOUR_X,
        LATERAL_COLOUR_Y,
        /** Where the point itself lies. */
        OFFSET_X,
        OFFSET_Y,
        /** No aberration: the calibrations of two stops need not agree on where the point is. */
        STOP_SHIFT_X,
        STOP_SHIFT_Y
    }

    static final int TERMS = Term.values().length;

    /** Uneven polish is a sum of waves across the pupil. Each ring holds their radians a radius, and their number. */
    private static final double[][] WAVE_RINGS = {{2.8, 4}, {4.8, 6}, {6.8, 8}};

    /** A sine and a cosine for each wave. */
    static final int RIPPLES =
            2 * (int) Arrays.stream(WAVE_RINGS).mapToDouble(ring -> ring[1]).sum();

    private static final int COLOURS = 256;

    /** A bell curve's quantiles, in standard deviations. */
    private static final double[] COLOUR = IntStream.range(0, COLOURS)
            .mapToDouble(i -> Math.sqrt(2) * Erf.erfInv((2 * i + 1.0) / COLOURS - 1))
            .toArray();

    /** By term, then by ray. The ripples follow the terms, if the bundle is overfilled. */
    final float[][] shapeX;

    final float[][] shapeY;
    final double opening;

    /** Whether the rays reach past a round pupil, so that {@link Pupil} can cut another shape from them. */
    final boolean overfilled;

    final float[] radius;

    /** The cosine and the sine of each ray's angle times each number of blades. */
    final float[][] harmonics;

    /** The widest stop's pupil has radius 1. */
    Bundle(double opening, int rays, boolean overfilled) {
        this.opening = opening;
        this.overfilled = overfilled;
        shapeX = new float[TERMS + (overfilled ? RIPPLES : 0)][rays];
        shapeY = new float[shapeX.length][rays];
        radius = new float[rays];
        harmonics = new float[overfilled ? 2 * (Pupil.MOST_BLADES - Pupil.FEWEST_BLADES + 1) : 0][rays];
        for (int ray = 0; ray < rays; ray++) {
            trace(ray);
        }
        if (overfilled) {
            addRipples();
        }
    }

    private void trace(int ray) {
        double rho = opening * (overfilled ? Pupil.REACH : 1) * EvenSpread.radius(ray);
        double turns = EvenSpread.angle(ray) / (2 * Math.PI);
        double x = rho * Math.cos(EvenSpread.angle(ray));
        double y = rho * Math.sin(EvenSpread.angle(ray));
        double r2 = rho * rho;
        double colour = COLOUR[(int) (COLOURS * EvenSpread.spectrumShare(ray))];
        radius[ray] = (float) rho;
        for (int i = 0; i < harmonics.length; i += 2) {
            int blades = Pupil.FEWEST_BLADES + i / 2;
            harmonics[i][ray] = SineTable.cos(blades * turns);
            harmonics[i + 1][ray] = SineTable.sin(blades * turns);
        }
        set(Term.DEFOCUS, ray, x, y);
        set(Term.ASTIGMATISM, ray, x, -y);
        set(Term.ASTIGMATISM_DIAGONAL, ray, y, x);
        set(Term.COMA_X, ray, r2 + 2 * x * x, 2 * x * y);
        set(Term.COMA_Y, ray, 2 * x * y, r2 + 2 * y * y);
        set(Term.SPHERICAL, ray, r2 * x, r2 * y);
        set(Term.SPHERICAL_FIFTH, ray, r2 * r2 * x, r2 * r2 * y);
        set(Term.AXIAL_COLOUR, ray, colour * x, colour * y);
        set(Term.AXIAL_COLOUR_SKEW, ray, (colour * colour - 1) * x, (colour * colour - 1) * y);
        set(Term.LATERAL_COLOUR_X, ray, colour, 0);
        set(Term.LATERAL_COLOUR_Y, ray, 0, colour);
        set(Term.OFFSET_X, ray, 1, 0);
        set(Term.OFFSET_Y, ray, 0, 1);
        set(Term.STOP_SHIFT_X, ray, 1 - opening * opening, 0);
        set(Term.STOP_SHIFT_Y, ray, 0, 1 - opening * opening);
    }

    private void addRipples() {
        int row = TERMS;
        for (double[] ring : WAVE_RINGS) {
            for (int wave = 0; wave < ring[1]; wave++, row += 2) {
                float alongX = (float) Math.cos(Math.PI * wave / ring[1]);
                float alongY = (float) Math.sin(Math.PI * wave / ring[1]);
                for (int ray = 0; ray < count(); ray++) {
                    double turns = ring[0] / (2 * Math.PI) * (alongX * pupilX()[ray] + alongY * pupilY()[ray]);
                    shapeX[row][ray] = alongX * SineTable.cos(turns);
                    shapeY[row][ray] = alongY * SineTable.cos(turns);
                    shapeX[row + 1][ray] = alongX * SineTable.sin(turns);
                    shapeY[row + 1][ray] = alongY * SineTable.sin(turns);
                }
            }
        }
    }

    private void set(Term term, int ray, double x, double y) {
        shapeX[term.ordinal()][ray] = (float) x;
        shapeY[term.ordinal()][ray] = (float) y;
    }

    int count() {
        return radius.length;
    }

    float[] pupilX() {
        return shapeX[Term.DEFOCUS.ordinal()];
    }

    float[] pupilY() {
        return shapeY[Term.DEFOCUS.ordinal()];
    }

    /** Σ amount · shape for each ray, with {@link #shapeX} or {@link #shapeY}. */
    static float[] land(float[][] shapes, double[] amounts) {
        float[] positions = new float[shapes[0].length];
        for (int term = 0; term < shapes.length; term++) {
            if (amounts[term] != 0) {
                Vectors.add(positions, (float) amounts[term], shapes[term]);
            }
        }
        return positions;
    }
}
