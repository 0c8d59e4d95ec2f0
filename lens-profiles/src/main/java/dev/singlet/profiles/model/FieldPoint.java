package dev.singlet.profiles.model;

/** A place in the field: its height in half diagonals of the calibrated frame, and its angle from x towards y. */
record FieldPoint(double height, double angle) {
    static final FieldPoint AXIS = new FieldPoint(0, 0);

    static FieldPoint of(double x, double y) {
        return new FieldPoint(Math.hypot(x, y), Math.atan2(y, x));
    }
}
