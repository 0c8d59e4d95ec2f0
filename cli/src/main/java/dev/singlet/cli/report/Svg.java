package dev.singlet.cli.report;

import dev.singlet.profiles.text.Decimals;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** A drawing to go inside a page. Colours are the caller's own, never a profile's; text is escaped. */
final class Svg {
    private final StringBuilder markup = new StringBuilder();

    Svg(double width, double height, String description) {
        add("<svg viewBox=\"0 0 %.0f %.0f\" role=\"img\" aria-label=\"%s\">", width, height, Markup.text(description));
    }

    void box(double x, double y, double width, double height, String fill) {
        add("<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>", x, y, width, height, fill);
    }

    void dot(double x, double y, String fill) {
        add("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\"/>", x, y, fill);
    }

    /** A line through points given as x, y, x, y and so on. */
    void line(String colour, double thickness, boolean dashed, double... points) {
        add(
                "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\"%s points=\"%s\"/>",
                colour,
                thickness,
                dashed ? " stroke-dasharray=\"5 4\"" : "",
                Arrays.stream(points)
                        .mapToObj(value -> Decimals.fixed(value, 1))
                        .collect(Collectors.joining(" ")));
    }

    /** Text centred on a point. */
    void label(double x, double y, String text, String colour) {
        add("<text x=\"%.1f\" y=\"%.1f\" fill=\"%s\">%s</text>", x, y, colour, Markup.text(text));
    }

    private void add(String format, Object... values) {
        markup.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    @Override
    public String toString() {
        return markup + "</svg>\n";
    }
}
