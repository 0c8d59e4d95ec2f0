package dev.singlet.training;

/**
 * An ellipse or a rectangle, which may be as thin as a twig.
 *
 * @param length half of it, in pixels, like the width
 */
record Shape(double x, double y, double length, double width, double turn, boolean round) {
    /** Takes a pixel, the share of it that is covered, and its place along the shape from -1 to 1. */
    @FunctionalInterface
    interface Pixel {
        void accept(int at, float share, float along);
    }

    /** Somewhere in a square frame, and about as large as this radius. */
    static Shape draw(Dice dice, int side, double radius) {
        double stretch = dice.chance(0.3) ? dice.scale(2, 8) : dice.scale(1, 2);
        return new Shape(
                dice.between(0, side),
                dice.between(0, side),
                radius * stretch,
                Math.max(0.5, radius / stretch),
                dice.chance(0.3) ? dice.below(2) * Math.PI / 2 + dice.normal(0.08) : dice.between(0, Math.PI),
                dice.chance(0.5));
    }

    void cover(int side, Pixel pixel) {
        double cos = Math.cos(turn);
        double sin = Math.sin(turn);
        double reachX = Math.abs(length * cos) + Math.abs(width * sin) + 1;
        double reachY = Math.abs(length * sin) + Math.abs(width * cos) + 1;
        for (int row = (int) Math.max(0, y - reachY); row < Math.min(side, y + reachY); row++) {
            for (int column = (int) Math.max(0, x - reachX); column < Math.min(side, x + reachX); column++) {
                double along = (column - x) * cos + (row - y) * sin;
                double across = (row - y) * cos - (column - x) * sin;
                double inside = round
                        ? insideEllipse(along, across)
                        : Math.min(length - Math.abs(along), width - Math.abs(across));
                if (inside > -0.5) {
                    pixel.accept(row * side + column, (float) Math.min(1, inside + 0.5), (float) (along / length));
                }
            }
        }
    }

    private double insideEllipse(double along, double across) {
        double u = along / length;
        double v = across / width;
        double radius = Math.sqrt(u * u + v * v) + 1e-9;
        return (1 - radius) * radius / Math.sqrt(u * u / (length * length) + v * v / (width * width) + 1e-12);
    }
}
