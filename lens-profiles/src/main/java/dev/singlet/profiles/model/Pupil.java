package dev.singlet.profiles.model;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;

/**
 * Which of the {@link Rays} get through at one point of the field: those inside the iris, and inside two rims whose
 * outlines move across it in opposite directions and leave a cat's eye. The edges are soft, so that a fit can feel them.
 */
final class Pupil {
    /** The width of an edge, in pupil radii. */
    private static final float EDGE = 0.06f;

    /** How far past the iris's mean radius the rays must reach: for its soft edge, and for the corners of five blades. */
    private static final double ROUND_REACH = 1 + EDGE / 2;

    private static final double BLADED_REACH = 1.15;

    private static final int SCOUTS = 128;
    private static final double LEAST_SHARE = 0.01;

    private final double[] amounts;
    private final boolean bladed;
    private final float opening;
    private final float reach;
    private final float alongU;
    private final float alongV;
    private final float outerRadius;
    private final float outerCentre;
    private final float innerRadius;
    private final float innerCentre;

    /** {@code bladed} says whether the iris may be other than round. */
    Pupil(double[] amounts, double opening, boolean bladed) {
        this.amounts = amounts;
        this.bladed = bladed;
        this.opening = (float) opening;
        reach = (float) reach(opening, bladed);
        alongU = (float) (reach * (1 + amounts[Slots.SLANT]));
        alongV = (float) (reach * (1 + amounts[Slots.SLANT] / 3));
        outerRadius = (float) (1 + amounts[Slots.OUTER_CLEARANCE]);
        outerCentre = (float) -amounts[Slots.OUTER_SHIFT];
        innerRadius = (float) (1 + amounts[Slots.INNER_CLEARANCE]);
        innerCentre = (float) amounts[Slots.INNER_SHIFT];
    }

    /** A pupil that passes some light, whatever the amounts: rims that would shut it are left out. */
    static Pupil open(double[] amounts, double opening) {
        boolean bladed = Arrays.stream(amounts, Slots.IRIS, Slots.SLANT).anyMatch(amount -> amount != 0);
        Pupil pupil = new Pupil(amounts, opening, bladed);
        return pupil.share() >= LEAST_SHARE ? pupil : new Pupil(new double[Slots.COUNT], opening, false);
    }

    /** Roughly, the share of the rays that get through. */
    double share() {
        return new Plane(SCOUTS, 1, passing(SCOUTS)).sum() / SCOUTS;
    }

    /** The radius in the pupil that the unit disc of the rays stands for. */
    static double reach(double opening, boolean bladed) {
        return opening * (bladed ? BLADED_REACH : ROUND_REACH);
    }

    double reach() {
        return reach;
    }

    /** The share of all rays that a round iris would pass without the rims. */
    double irisShare() {
        return opening * opening / (alongU * alongV);
    }

    /** The share of a ray that gets through. */
    float passes(int ray) {
        return passes(alongU * Rays.U[ray], alongV * Rays.V[ray], Rays.TURNS[ray]);
    }

    /** The same for each of the first so many rays, in loops that vectorise. */
    float[] passing(int rays) {
        float[] shares = new float[rays];
        float[] inside = new float[rays];
        distances(Rays.U, Rays.V, 0, shares);
        Vectors.affine(shares, -1 / opening, shares, 1);
        for (int slot = Slots.IRIS; bladed && slot < Slots.SLANT; slot++) {
            Vectors.add(shares, (float) amounts[slot], Rays.harmonic(slot));
        }
        ramps(shares);
        for (float[] rim : new float[][] {{outerCentre, outerRadius}, {innerCentre, innerRadius}}) {
            distances(Rays.U, Rays.V, rim[0], inside);
            Vectors.affine(inside, -1, inside, rim[1]);
            ramps(inside);
            Vectors.multiply(shares, inside);
        }
        return shares;
    }

    private void distances(float[] u, float[] v, float centre, float[] to) {
        float scaleU = alongU;
        float scaleV = alongV;
        for (int i = 0; i < to.length; i++) {
            float across = scaleU * u[i] - centre;
            float along = scaleV * v[i];
            to[i] = (float) Math.sqrt(across * across + along * along);
        }
    }

    private static void ramps(float[] inside) {
        for (int i = 0; i < inside.length; i++) {
            inside[i] = ramp(inside[i]);
        }
    }

    /** The same for any point of the pupil. */
    float passesAt(float u, float v) {
        return passes(alongU / reach * u, alongV / reach * v, bladed ? (float) (Math.atan2(v, u) / (2 * Math.PI)) : 0);
    }

    private float passes(float u, float v, float turns) {
        return iris(turns, u, v) * rim(u - outerCentre, v, outerRadius) * rim(u - innerCentre, v, innerRadius);
    }

    /** The change of {@link #passes(int)} with the amount of a slot, for a ray that passes in part. */
    float slope(int slot, int ray, float passes) {
        float u = alongU * Rays.U[ray];
        float v = alongV * Rays.V[ray];
        if (slot >= Slots.IRIS) {
            float iris = iris(Rays.TURNS[ray], u, v);
            return iris < 1 ? passes / iris / EDGE * Rays.harmonic(slot, Rays.TURNS[ray]) : 0;
        }
        boolean outer = slot <= Slots.OUTER_SHIFT;
        float across = u - (outer ? outerCentre : innerCentre);
        float rim = rim(across, v, outer ? outerRadius : innerRadius);
        if (rim >= 1) {
            return 0;
        }
        float byRadius = passes / rim / EDGE;
        return slot == Slots.OUTER_CLEARANCE || slot == Slots.INNER_CLEARANCE
                ? byRadius
                : byRadius * (outer ? -across : across) / (float) Math.sqrt(across * across + v * v);
    }

    private float iris(float turns, float u, float v) {
        float inside = 1 - (float) Math.sqrt(u * u + v * v) / opening;
        if (bladed && inside < 2 * (BLADED_REACH - 1)) {
            for (int slot = Slots.IRIS; slot < Slots.SLANT; slot++) {
                inside += (float) amounts[slot] * Rays.harmonic(slot, turns);
            }
        }
        return ramp(inside);
    }

    private static float rim(float u, float v, float radius) {
        return ramp(radius - (float) Math.sqrt(u * u + v * v));
    }

    /** Without a branch, which the rays' random order would defeat. */
    private static float ramp(float inside) {
        float share = inside * (1 / EDGE);
        float ramp = 0.5f * (Math.abs(share + 0.5f) - Math.abs(share - 0.5f) + 1);
        // Rounding leaves dust on 0 and 1, and adding a large number sweeps it off.
        return ramp + 256 - 256;
    }
}
