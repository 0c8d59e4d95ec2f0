package dev.singlet.profiles.model;

/**
 * Tells a lens from its {@link Aberrations#mirrored mirror image}, which draws the same PSFs at any one distance. Glass
 * does not allow both: a handful of signs are the same in nearly all lenses, and each casts a vote.
 */
final class NearAndFar {
    /** Votes of this sum leave little doubt. */
    static final double CLEAR = 1.2;

    /** Red lies this share as far from green as blue does, in the index of ordinary glass. */
    private static final double RED_OVER_BLUE = 0.65;

    private NearAndFar() {}

    /** Positive if the lens is the right way round. {@code blur} is its RMS blur in pixels. */
    static double votes(Aberrations lens, double blur, double reach) {
        double scale = 0.1 + 0.15 * blur;
        double height = Math.min(0.65, reach);
        double paraxial = lens.sagittalFocus(0, 0);
        // Every glass bends a zone of the pupil too much, and a designer brings the rim back.
        double zone = lens.sagittalFocus(0, 0.6) - paraxial;
        double rim = lens.sagittalFocus(0, 0.95) - 2 * lens.sagittalFocus(0, 0.67) + paraxial;
        // The sagittal field curves towards the lens, and off the axis the rim of a corrected lens bends too little.
        double curvature = lens.sagittalFocus(height, 0.3) - lens.sagittalFocus(0, 0.3);
        double oblique = lens.sagittalFocus(height, 0.85) - lens.sagittalFocus(0, 0.85) - curvature;
        double votes = 0.6 * vote(zone, scale)
                + 0.8 * vote(-rim, 2 * scale)
                + vote(curvature, 2 * scale)
                + vote(-oblique, 2 * scale);
        if (lens.channels() >= 3) {
            double blue = lens.colourFocus(lens.bluest());
            double red = lens.colourFocus(lens.reddest());
            // A single glass focuses blue first. An achromat folds the spectrum, so that green comes before both ends.
            double primary = vote(blue - red, 1 + 0.5 * blur);
            votes += 2.5 * primary + 1.5 * (1 - Math.abs(primary)) * vote(-red - RED_OVER_BLUE * blue, 0.2);
        }
        return votes;
    }

    /** Small amounts, which a fit may get wrong, count for next to nothing. */
    private static double vote(double amount, double scale) {
        return amount * Math.abs(amount) / (amount * amount + scale * scale);
    }
}
