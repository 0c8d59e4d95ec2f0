package dev.singlet.profiles.optics;

/**
 * Where a surface lets light through, by the distance from the axis in millimetres: out to its rim, but for a ring that
 * is obscured. The hole in a mirror, and the shadow of a second mirror, are such rings that start at 0.
 *
 * @param clearRadius infinite where it is not given
 */
record Opening(double clearRadius, double obscuredFrom, double obscuredTo) {
    static final Opening BOUNDLESS = new Opening(Double.POSITIVE_INFINITY, 0, 0);

    boolean passes(double radiusSquared) {
        return radiusSquared <= clearRadius * clearRadius
                && !(radiusSquared >= obscuredFrom * obscuredFrom && radiusSquared < obscuredTo * obscuredTo);
    }

    /** The radius of what is obscured round the axis. */
    double holeRadius() {
        return obscuredFrom == 0 ? obscuredTo : 0;
    }

    /** With a rim no wider than this; 0 stands for none. */
    Opening within(double radius) {
        return radius > 0 ? new Opening(Math.min(clearRadius, radius), obscuredFrom, obscuredTo) : this;
    }

    Opening obscured(double from, double to) {
        return new Opening(clearRadius, from, to);
    }

    Opening scaled(double factor) {
        return new Opening(factor * clearRadius, factor * obscuredFrom, factor * obscuredTo);
    }
}
