package dev.singlet.profiles.model;

import dev.singlet.profiles.model.Bundle.Term;
import dev.singlet.profiles.optics.Diffraction;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much of each aberration a lens has across its field, in pixels: Seidel's terms, the next order in the field,
 * those that a tilted or decentred element adds, the shape of the pupil, and uneven polish.
 *
 * @param values the parameters that all channels share, by {@link Shared}; the {@link Bundle#RIPPLES}; then each
 *     channel's, by {@link Own}
 */
@SuppressWarnings("EnumOrdinal") // The enums name the places of a vector that is never stored.
record Aberrations(double[] values) {
    enum Shared {
        /** λN at the wide stop. */
        DIFFRACTION,
        /** The width of a blur that no aperture changes, such as the sensor's own filter. */
        SOFTNESS,
        SPHERICAL,
        FIELD_CURVATURE,
        ASTIGMATISM,
        COMA,
        OFFSET_RADIAL,
        // These only refine a solution, and are left out of the search for one.
        SPHERICAL_FIFTH,
        SPHERICAL_OBLIQUE,
        FIELD_CURVATURE_FOURTH,
        ASTIGMATISM_FOURTH,
        COMA_THIRD,
        TILT_X,
        TILT_Y,
        ASTIGMATISM_ON_AXIS,
        ASTIGMATISM_ON_AXIS_DIAGONAL,
        ASTIGMATISM_LINEAR_X,
        ASTIGMATISM_LINEAR_Y,
        COMA_ON_AXIS_X,
        COMA_ON_AXIS_Y,
        OFFSET_X,
        OFFSET_Y,
        OFFSET_CUBIC,
        STOP_SHIFT_RADIAL,
        STOP_SHIFT_X,
        STOP_SHIFT_Y,
        // The rest shape the pupil; see Pupil.
        CATS_EYE,
        BARREL_CLEARANCE,
        IRIS_5_COS,
        IRIS_5_SIN,
        IRIS_6_COS,
        IRIS_6_SIN,
        IRIS_7_COS,
        IRIS_7_SIN,
        IRIS_8_COS,
        IRIS_8_SIN
    }

    enum Own {
        DEFOCUS,
        AXIAL_COLOUR,
        LATERAL_OFFSET,
        // These two only refine.
        AXIAL_COLOUR_SKEW,
        LATERAL_COLOUR
    }

    /** The steps of a fit, each of which frees more parameters. */
    enum Stage {
        SEARCH,
        REFINED,
        IRREGULAR
    }

    private static final int FIRST_RIPPLE = Shared.values().length;
    private static final int FIRST_OWN = FIRST_RIPPLE + Bundle.RIPPLES;
    private static final int OWN = Own.values().length;

    /** A barrel this many pupil radii clear of the rays cuts none off. */
    private static final double WIDE_BARREL = 1;

    /** From Seidel's sums for a thin lens: 2 (2 + 1 / n), with n about 1.5. */
    private static final double COMA_BY_EXTENSION = 5.3;

    /** A spot is smallest where its defocus is this many times the spherical aberration, negated. */
    static final double BEST_FOCUS = 2 / 3.0;

    static Aberrations none(int channels) {
        return new Aberrations(new double[FIRST_OWN + OWN * channels]).with(Shared.BARREL_CLEARANCE, WIDE_BARREL);
    }

    static int indexOf(Own parameter, int channel) {
        return FIRST_OWN + OWN * channel + parameter.ordinal();
    }

    static int indexOf(Shared parameter) {
        return parameter.ordinal();
    }

    static boolean dimsContrast(int index) {
        return index <= Shared.SOFTNESS.ordinal();
    }

    static boolean shapesPupil(int index) {
        return index >= Shared.CATS_EYE.ordinal() && index < FIRST_RIPPLE;
    }

    static boolean isRipple(int index) {
        return index >= FIRST_RIPPLE && index < FIRST_OWN;
    }

    /** The parameters that a stage fits. */
    int[] free(Stage stage) {
        return IntStream.range(0, values.length)
                .filter(index -> stageOf(index).compareTo(stage) <= 0)
                .toArray();
    }

    private static Stage stageOf(int index) {
        if (shapesPupil(index) || isRipple(index)) {
            return Stage.IRREGULAR;
        }
        boolean refines = index < FIRST_OWN
                ? index >= Shared.SPHERICAL_FIFTH.ordinal()
                : (index - FIRST_OWN) % OWN >= Own.AXIAL_COLOUR_SKEW.ordinal();
        return refines ? Stage.REFINED : Stage.SEARCH;
    }

    int channels() {
        return (values.length - FIRST_OWN) / OWN;
    }

    double get(Shared parameter) {
        return values[parameter.ordinal()];
    }

    double get(Own parameter, int channel) {
        return values[indexOf(parameter, channel)];
    }

    double ripple(int number) {
        return values[FIRST_RIPPLE + number];
    }

    Aberrations with(int index, double value) {
        double[] changed = values.clone();
        changed[index] = value;
        return new Aberrations(changed);
    }

    Aberrations with(Shared parameter, double value) {
        return with(parameter.ordinal(), value);
    }

    /**
     * +1 if more defocus means a farther subject, and otherwise −1. Negating all even aberrations leaves every PSF as it
     * is, so the fit cannot tell; but a simple lens focuses blue before red, and its field curves towards it.
     */
    int farSign() {
        // Three channels are red, green and blue; bands run from short waves to long.
        double blueLessRed = (channels() == 3 ? 1 : -1) * (get(Own.DEFOCUS, channels() - 1) - get(Own.DEFOCUS, 0));
        return blueLessRed
                                + get(Shared.FIELD_CURVATURE)
                                + get(Shared.FIELD_CURVATURE_FOURTH)
                                + (channels() == 1 ? get(Shared.SPHERICAL) : 0)
                        >= 0
                ? 1
                : -1;
    }

    /**
     * The lens at another focus. With the sensor e times as far from a thin lens, colour and polish throw a ray e times
     * as far, spherical aberration about e², and a place on the sensor lies at a field angle e times smaller. Its coma changes
     * by the same amount whatever its shape: {@code comaUnit} is the half diagonal in pixels over 16 N².
     */
    Aberrations at(LensState state, double comaUnit) {
        double e = state.extension();
        double[] moved = values.clone();
        for (Shared term : List.of(Shared.SPHERICAL, Shared.SPHERICAL_FIFTH)) {
            moved[term.ordinal()] *= e * e;
        }
        for (Shared term : List.of(Shared.FIELD_CURVATURE, Shared.ASTIGMATISM, Shared.TILT_X, Shared.TILT_Y)) {
            moved[term.ordinal()] /= e;
        }
        for (int i = FIRST_RIPPLE; i < FIRST_OWN; i++) {
            moved[i] *= e;
        }
        moved[Shared.COMA.ordinal()] -= COMA_BY_EXTENSION * comaUnit * (e - 1);
        double middle = get(Own.DEFOCUS, channels() / 2);
        double refocused =
                middle + BEST_FOCUS * get(Shared.SPHERICAL) * (1 - e * e) + farSign() * state.defocusPixels();
        for (int c = 0; c < channels(); c++) {
            moved[indexOf(Own.DEFOCUS, c)] = refocused + e * (get(Own.DEFOCUS, c) - middle);
            moved[indexOf(Own.AXIAL_COLOUR, c)] *= e;
            moved[indexOf(Own.AXIAL_COLOUR_SKEW, c)] *= e;
        }
        return new Aberrations(moved);
    }

    /** The contrast that diffraction and the sensor leave at a frequency. */
    double contrast(double cyclesPerPixel, double opening) {
        double softness = 2 * Math.PI * get(Shared.SOFTNESS) * cyclesPerPixel;
        return Diffraction.mtf(Math.abs(get(Shared.DIFFRACTION)) / opening * cyclesPerPixel)
                * Math.exp(-softness * softness / 2);
    }

    /** The defocus that a place in the field adds to that on the axis. */
    double fieldDefocus(FieldPoint place) {
        double h2 = place.x() * place.x() + place.y() * place.y();
        return place.x() * get(Shared.TILT_X)
                + place.y() * get(Shared.TILT_Y)
                + h2 * (get(Shared.FIELD_CURVATURE) + h2 * get(Shared.FIELD_CURVATURE_FOURTH));
    }

    /** The amount of each {@link Term} at a place, and then of each ripple. It is linear in the values. */
    double[] amounts(FieldPoint place) {
        double x = place.x();
        double y = place.y();
        int channel = place.channel();
        double h2 = x * x + y * y;
        double astigmatism = get(Shared.ASTIGMATISM) + h2 * get(Shared.ASTIGMATISM_FOURTH);
        double coma = get(Shared.COMA) + h2 * get(Shared.COMA_THIRD);
        double linearX = get(Shared.ASTIGMATISM_LINEAR_X);
        double linearY = get(Shared.ASTIGMATISM_LINEAR_Y);
        double offset = get(Shared.OFFSET_RADIAL) + h2 * get(Shared.OFFSET_CUBIC) + get(Own.LATERAL_OFFSET, channel);
        double[] amounts = new double[Bundle.TERMS + Bundle.RIPPLES];
        for (Term term : Term.values()) {
            amounts[term.ordinal()] = switch (term) {
                case DEFOCUS -> get(Own.DEFOCUS, channel) + fieldDefocus(place);
                case ASTIGMATISM ->
                    astigmatism * (x * x - y * y) + x * linearX - y * linearY + get(Shared.ASTIGMATISM_ON_AXIS);
                case ASTIGMATISM_DIAGONAL ->
                    astigmatism * 2 * x * y + x * linearY + y * linearX + get(Shared.ASTIGMATISM_ON_AXIS_DIAGONAL);
                case COMA_X -> coma * x + get(Shared.COMA_ON_AXIS_X);
                case COMA_Y -> coma * y + get(Shared.COMA_ON_AXIS_Y);
                case SPHERICAL -> get(Shared.SPHERICAL) + h2 * get(Shared.SPHERICAL_OBLIQUE);
                case SPHERICAL_FIFTH -> get(Shared.SPHERICAL_FIFTH);
                case AXIAL_COLOUR -> get(Own.AXIAL_COLOUR, channel);
                case AXIAL_COLOUR_SKEW -> get(Own.AXIAL_COLOUR_SKEW, channel);
                case LATERAL_COLOUR_X -> get(Own.LATERAL_COLOUR, channel) * x;
                case LATERAL_COLOUR_Y -> get(Own.LATERAL_COLOUR, channel) * y;
                case OFFSET_X -> offset * x + get(Shared.OFFSET_X);
                case OFFSET_Y -> offset * y + get(Shared.OFFSET_Y);
                case STOP_SHIFT_X -> get(Shared.STOP_SHIFT_RADIAL) * x + get(Shared.STOP_SHIFT_X);
                case STOP_SHIFT_Y -> get(Shared.STOP_SHIFT_RADIAL) * y + get(Shared.STOP_SHIFT_Y);
            };
        }
        System.arraycopy(values, FIRST_RIPPLE, amounts, Bundle.TERMS, Bundle.RIPPLES);
        return amounts;
    }
}
