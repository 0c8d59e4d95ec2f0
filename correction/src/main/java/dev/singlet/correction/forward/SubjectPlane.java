package dev.singlet.correction.forward;

/**
 * The defocus of a photo's subject across the frame, in the unit of {@link Optics}.
 *
 * @param towardsRight the change from the middle to the right edge
 * @param towardsBottom the change from the middle to the bottom edge
 * @param share about how much of the scene lies on it
 */
public record SubjectPlane(double middle, double towardsRight, double towardsBottom, double share) {
    /** A scene with this share on its plane is taken for flat, but for what lies well off it. Only then may the plane tilt. */
    public static final double FLAT = 0.75;

    public static final SubjectPlane IN_FOCUS = new SubjectPlane(0, 0, 0, 0.5);

    /** At a place given as shares of the frame's width and height. */
    public double at(double across, double down) {
        return middle + (2 * across - 1) * towardsRight + (2 * down - 1) * towardsBottom;
    }
}
