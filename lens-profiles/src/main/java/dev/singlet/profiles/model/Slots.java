package dev.singlet.profiles.model;

import java.util.ArrayList;
import java.util.List;

/**
 * The places in a vector that describes the rays of one point: first each way in which a ray can miss the point, then
 * the outline of the pupil. A ray lands at Σ amount · shape.
 *
 * <p>All of it is in the point's meridional frame, where u points away from the axis and v across. The pupil's
 * coordinate z = u + iv is the ray's direction cosines less the chief ray's, and 1 at the rim of the widest stop.
 */
final class Slots {
    /** The highest order in the pupil with every fold; spherical aberration goes one step further. */
    static final int HIGHEST_ORDER = 8;

    static final int FEWEST_BLADES = 5;
    static final int MOST_BLADES = 8;

    /** The gradient of |z|^(order − fold) · Re z^fold / order, or of Im for the sine. */
    record Wave(int order, int fold, boolean sine) {}

    static final List<Wave> WAVES = waves();

    /** λz, where λ is the ray's colour within its channel, in standard deviations. */
    static final int AXIAL_COLOUR = WAVES.size();

    /** (λ² − 1) z: dispersion is steeper towards blue. */
    static final int AXIAL_COLOUR_SKEW = AXIAL_COLOUR + 1;

    /** λ along u. */
    static final int LATERAL_COLOUR = AXIAL_COLOUR + 2;

    /** The σ of a blur that no aperture changes, such as the sensor's own filter. */
    static final int SOFTNESS = AXIAL_COLOUR + 3;

    /** λN at the widest stop: rays scatter as the light of Airy's pattern does. */
    static final int DIFFRACTION = AXIAL_COLOUR + 4;

    /** A pixel's own square. */
    static final int PIXEL = AXIAL_COLOUR + 5;

    /** Along u and v. No aberration: the calibrations of two stops need not agree on where the point is. */
    static final int STOP_SHIFT = AXIAL_COLOUR + 6;

    /** The slots before this one move rays. */
    static final int MOVING = STOP_SHIFT + 2;

    /** The rim that cuts the pupil's outer side: by how much its radius passes 1, and how far inwards it has moved. */
    static final int OUTER_CLEARANCE = MOVING;

    static final int OUTER_SHIFT = MOVING + 1;

    /** The rim that cuts the inner side, and has moved outwards. */
    static final int INNER_CLEARANCE = MOVING + 2;

    static final int INNER_SHIFT = MOVING + 3;

    /** A cosine and a sine in the iris's radius, for each number of blades. */
    static final int IRIS = MOVING + 4;

    /** Seen at a slant, the pupil is narrower by 1 / (1 + this) along u, and by a third of that along v. */
    static final int SLANT = IRIS + 2 * (MOST_BLADES - FEWEST_BLADES + 1);

    static final int COUNT = SLANT + 1;

    static final int OFFSET = wave(1, 1);
    static final int DEFOCUS = wave(2, 0);
    static final int ASTIGMATISM = wave(2, 2);
    static final int COMA = wave(3, 1);
    static final int SPHERICAL = wave(4, 0);

    private Slots() {}

    private static List<Wave> waves() {
        List<Wave> waves = new ArrayList<>();
        for (int order = 1; order <= HIGHEST_ORDER; order++) {
            for (int fold = order % 2; fold <= order; fold += 2) {
                waves.add(new Wave(order, fold, false));
                if (fold > 0) {
                    waves.add(new Wave(order, fold, true));
                }
            }
        }
        waves.add(new Wave(HIGHEST_ORDER + 2, 0, false));
        return List.copyOf(waves);
    }

    /** The slot of the cosine; the sine follows it. */
    static int wave(int order, int fold) {
        return WAVES.indexOf(new Wave(order, fold, false));
    }

    /** Whether the slot after this one is its sine. */
    static boolean isPaired(int slot) {
        return slot < WAVES.size() ? WAVES.get(slot).fold() > 0 : slot == STOP_SHIFT || (slot >= IRIS && slot < SLANT);
    }

    /** Whether the slot's amount changes its sign in the lens that draws the same PSFs with near and far exchanged. */
    static boolean isEven(int slot) {
        if (slot < WAVES.size()) {
            return WAVES.get(slot).order() % 2 == 0;
        }
        boolean oddIris = slot >= IRIS && slot < SLANT && (FEWEST_BLADES + (slot - IRIS) / 2) % 2 == 1;
        return slot == AXIAL_COLOUR || slot == AXIAL_COLOUR_SKEW || oddIris;
    }

    /** What an amount is multiplied by for rays that fill a disc of radius {@code reach} behind an iris of this opening. */
    static double gain(int slot, double reach, double opening) {
        if (slot < WAVES.size()) {
            return Math.pow(reach, WAVES.get(slot).order() - 1);
        }
        if (slot == AXIAL_COLOUR || slot == AXIAL_COLOUR_SKEW) {
            return reach;
        }
        if (slot == DIFFRACTION) {
            return 1 / opening;
        }
        return slot == STOP_SHIFT || slot == STOP_SHIFT + 1 ? 1 - opening * opening : 1;
    }

    /** Where a wave of amount 1 sends the ray through (u, v): along u, then along v. */
    static double[] landing(Wave wave, double u, double v) {
        // z^(fold − 1), then z^fold.
        double lowerRe = 1;
        double lowerIm = 0;
        for (int i = 1; i < wave.fold(); i++) {
            double re = lowerRe * u - lowerIm * v;
            lowerIm = lowerRe * v + lowerIm * u;
            lowerRe = re;
        }
        double angular = wave.fold() == 0 ? 1 : wave.sine() ? lowerRe * v + lowerIm * u : lowerRe * u - lowerIm * v;
        int rings = (wave.order() - wave.fold()) / 2;
        double r2 = u * u + v * v;
        double lowerRadial = 1;
        for (int i = 1; i < rings; i++) {
            lowerRadial *= r2;
        }
        double outwards = 2 * rings * lowerRadial * angular;
        double around = wave.fold() * (rings == 0 ? 1 : lowerRadial * r2);
        return new double[] {
            (outwards * u + around * (wave.sine() ? lowerIm : lowerRe)) / wave.order(),
            (outwards * v + around * (wave.sine() ? lowerRe : -lowerIm)) / wave.order()
        };
    }

    /** Where the waves of these amounts send the ray through (u, v). */
    static double[] landing(double[] amounts, double u, double v) {
        double[] sum = new double[2];
        for (int slot = 0; slot < WAVES.size(); slot++) {
            if (amounts[slot] != 0) {
                double[] part = landing(WAVES.get(slot), u, v);
                sum[0] += amounts[slot] * part[0];
                sum[1] += amounts[slot] * part[1];
            }
        }
        return sum;
    }
}
