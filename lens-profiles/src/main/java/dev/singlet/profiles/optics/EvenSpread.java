package dev.singlet.profiles.optics;

/** Numbered rays that cover a round pupil and a spectrum far more evenly than chance does: the R3 sequence. */
public final class EvenSpread {
    private EvenSpread() {}

    /** From 0 to 1. */
    public static double radius(int ray) {
        return Math.sqrt(fraction(ray * 0.8191725133961645));
    }

    public static double angle(int ray) {
        return 2 * Math.PI * fraction(ray * 0.6710436067037893);
    }

    /** The share of the light that has a shorter wavelength. */
    public static double spectrumShare(int ray) {
        return fraction(ray * 0.5497004779019703);
    }

    private static double fraction(double steps) {
        return 0.5 + steps - Math.floor(0.5 + steps);
    }
}
