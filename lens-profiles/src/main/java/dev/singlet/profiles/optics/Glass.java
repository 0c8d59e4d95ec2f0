package dev.singlet.profiles.optics;

import dev.singlet.profiles.text.Decimals;
import java.util.function.DoubleUnaryOperator;

/** A material's refractive index against the wavelength in microns. */
record Glass(String name, DoubleUnaryOperator dispersion) {
    static final Glass AIR = new Glass("air", microns -> 1);

    /** Stands in a prescription where a surface reflects; see {@link Surface#unfolded}. */
    static final Glass MIRROR = new Glass("mirror", microns -> 1);

    /** The spectral lines by which glasses are catalogued. */
    static final double D_LINE = 0.5875618;

    static final double F_LINE = 0.4861327;
    static final double C_LINE = 0.6562725;
    static final double G_LINE = 0.4358343;

    /** Several times as far from the normal line as any glass or plastic lies. */
    static final double MOST_DELTA_PGF = 0.5;

    /** Melts of one glass, and printed figures, differ by less than this in the index and this share in the Abbe number. */
    private static final double SAME_INDEX = 0.001;

    private static final double SAME_ABBE = 0.015;

    /** No glass disperses less; a higher Abbe number stands for none, and the normal line means nothing there. */
    private static final double HIGHEST_ABBE = 110;

    double index(double microns) {
        return dispersion.applyAsDouble(microns);
    }

    double abbe() {
        return (index(D_LINE) - 1) / (index(F_LINE) - index(C_LINE));
    }

    /** Whether these are this glass's figures at the d line. An Abbe number that is not finite counts as not given. */
    boolean has(double index, double abbe) {
        return Math.abs(index(D_LINE) - index) <= SAME_INDEX
                && (!Double.isFinite(abbe) || Math.abs(abbe() / abbe - 1) <= SAME_ABBE);
    }

    /** For a message. */
    String figures() {
        return "nd " + Decimals.fixed(index(D_LINE), 4)
                + (Double.isFinite(abbe()) ? ", vd " + Decimals.fixed(abbe(), 1) : "");
    }

    /**
     * A model glass, known by its figures at the d line. Its partial dispersion lies on Schott's normal line through K7
     * and F2, near which all ordinary glasses lie, plus ΔPgF.
     */
    static Glass model(double index, double abbe, double deltaPgF) {
        return ofPartial(index + "/" + abbe, index, abbe, normalPartial(abbe) + deltaPgF);
    }

    static double normalPartial(double abbe) {
        return 0.6438 - 0.001682 * Math.min(abbe, HIGHEST_ABBE);
    }

    /** This glass with its index and its Abbe number moved, as a tolerance or a melt's data do. */
    Glass offset(double byIndex, double byAbbe) {
        double index = index(D_LINE);
        double scale = (index + byIndex - 1) / (index - 1) / (1 + byAbbe / abbe());
        return new Glass(name, microns -> index + byIndex + scale * (index(microns) - index));
    }

    /**
     * Buchdahl's quadratic, for a glass whose partial dispersion (ng - nF) / (nF - nC) is known too. That sets an
     * achromat's secondary spectrum.
     */
    static Glass ofPartial(String name, double index, double abbe, double partial) {
        double f = chromatic(F_LINE);
        double c = chromatic(C_LINE);
        double g = chromatic(G_LINE);
        double main = (index - 1) / abbe / (f - c);
        double blue = partial * (index - 1) / abbe / (g - f);
        double square = (blue - main) / (g - c);
        double linear = main - square * (f + c);
        return new Glass(name, microns -> index + (linear + square * chromatic(microns)) * chromatic(microns));
    }

    /** Buchdahl's coordinate, in which every glass's dispersion is nearly straight. */
    private static double chromatic(double microns) {
        return (microns - D_LINE) / (1 + 2.5 * (microns - D_LINE));
    }
}
