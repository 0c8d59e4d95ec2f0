package dev.singlet.targets.registration;

/** A place, or a step between two. In a photo, (0, 0) is the middle of the first pixel. */
public record Point(double x, double y) {
    public Point plus(Point step) {
        return new Point(x + step.x, y + step.y);
    }

    public Point minus(Point other) {
        return new Point(x - other.x, y - other.y);
    }

    public Point times(double factor) {
        return new Point(x * factor, y * factor);
    }

    /** Turned about the origin from x towards y, which in a photo is clockwise. */
    public Point turned(double radians) {
        double cos = Math.cos(radians);
        double sin = Math.sin(radians);
        return new Point(cos * x - sin * y, sin * x + cos * y);
    }

    public double length() {
        return Math.sqrt(x * x + y * y);
    }

    /** The signed area of the parallelogram of two steps. */
    public double cross(Point other) {
        return x * other.y - y * other.x;
    }
}
