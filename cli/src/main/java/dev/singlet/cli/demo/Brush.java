package dev.singlet.cli.demo;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.GradientPaint;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Random;

/** Short words for painting, with a seeded hand so that the picture is always the same. */
final class Brush {
    private final Graphics2D canvas;
    private final Random random = new Random(7);

    Brush(Graphics2D canvas) {
        this.canvas = canvas;
        canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        canvas.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    }

    double between(double least, double most) {
        return least + (most - least) * random.nextDouble();
    }

    Color anyOf(int... colours) {
        return new Color(colours[random.nextInt(colours.length)]);
    }

    /** The colour with each value scaled by a factor between these. */
    Color shade(Color colour, double least, double most) {
        double factor = between(least, most);
        return new Color(
                (int) Math.min(255, factor * colour.getRed()), (int) Math.min(255, factor * colour.getGreen()), (int)
                        Math.min(255, factor * colour.getBlue()));
    }

    static Color glaze(int rgb, double opacity) {
        return new Color(((int) (255 * opacity) << 24) | rgb, true);
    }

    void box(Color colour, double x, double y, double width, double height) {
        fill(colour, new Rectangle2D.Double(x, y, width, height));
    }

    /** A box that fades from one colour at its top to another at its bottom. */
    void wash(Color top, Color bottom, double x, double y, double width, double height) {
        canvas.setPaint(new GradientPaint(0, (float) y, top, 0, (float) (y + height), bottom));
        canvas.fill(new Rectangle2D.Double(x, y, width, height));
    }

    /** An ellipse about its centre. */
    void dab(Color colour, double x, double y, double radiusX, double radiusY) {
        fill(colour, new Ellipse2D.Double(x - radiusX, y - radiusY, 2 * radiusX, 2 * radiusY));
    }

    /** Points are given as x, y, x, y and so on. */
    void polygon(Color colour, double... points) {
        fill(colour, path(points));
    }

    void line(Color colour, double thickness, double... points) {
        canvas.setPaint(colour);
        canvas.setStroke(new BasicStroke((float) thickness, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        canvas.draw(path(points));
    }

    private void fill(Color colour, Shape shape) {
        canvas.setPaint(colour);
        canvas.fill(shape);
    }

    private static Path2D path(double... points) {
        Path2D path = new Path2D.Double();
        path.moveTo(points[0], points[1]);
        for (int i = 2; i < points.length; i += 2) {
            path.lineTo(points[i], points[i + 1]);
        }
        return path;
    }
}
