package dev.singlet.cli.report;

import dev.singlet.imaging.kernels.PsfShape;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Region;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.analysis.Mtf;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.text.Decimals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Figures drawn where they hold in the frame. */
final class FrameMaps {
    /** The drawing's longer side, in its own units, which are about a screen's pixels. */
    private static final double SIDE = 1100;

    private static final int CELLS = 15;
    private static final String INK = "#1d232a";
    private static final String PAPER = "#f1f3f5";

    /** Colour offsets are not magnified as if they were smaller than this, where they are only noise. */
    private static final double SMALLEST_OFFSET_PIXELS = 0.25;

    /** A patch narrower than this in the drawing has no room for words. */
    private static final double NARROWEST_LABELLED = 42;

    private FrameMaps() {}

    static String mtf50(PsfField field) {
        Places places = Places.cells(field, CELLS);
        List<Double> values =
                Parallel.map(places.count(), i -> Mtf.mtf50(field, places.x(i), places.y(i), field.channels() / 2));
        double zoom = SIDE / Math.max(field.width(), field.height());
        double width = zoom * field.width() / places.columns();
        double height = zoom * field.height() / places.rows();
        Svg svg = new Svg(zoom * field.width(), zoom * field.height(), "MTF50 across the frame");
        double best = Collections.max(values);
        for (int i = 0; i < places.count(); i++) {
            double share = values.get(i) / best;
            svg.box(
                    places.column(i) * width,
                    places.row(i) * height,
                    width - 1,
                    height - 1,
                    shade(205, 20 + 70 * share));
            svg.label(
                    (places.column(i) + 0.5) * width,
                    (places.row(i) + 0.5) * height,
                    Decimals.fixed(values.get(i), 3),
                    share < 0.45 ? "#fff" : INK);
        }
        return Markup.heading(
                        "MTF50",
                        "The frequency, in cycles a pixel, at which half the contrast is gone"
                                + (field.channels() == 1
                                        ? ""
                                        : field.channels() == 3 ? " in green" : " in the middle band")
                                + ". Lighter is sharper; a lopsided map means a tilted or decentred lens.")
                + svg;
    }

    static String lateralColour(PsfField field) {
        Places places = Places.cells(field, CELLS);
        int reference = field.channels() / 2;
        List<List<PsfShape>> shapes = Parallel.map(
                places.count(),
                i -> IntStream.range(0, field.channels())
                        .mapToObj(channel -> new PsfShape(field.at(places.x(i), places.y(i), channel)))
                        .toList());
        double largest = shapes.stream()
                .flatMapToDouble(place -> place.stream().mapToDouble(place.get(reference)::distanceTo))
                .max()
                .orElseThrow();
        double zoom = SIDE / Math.max(field.width(), field.height());
        double stretch = 0.45 * SIDE / CELLS / Math.max(SMALLEST_OFFSET_PIXELS, largest);
        Svg svg = new Svg(zoom * field.width(), zoom * field.height(), "Lateral colour across the frame");
        svg.box(0, 0, zoom * field.width(), zoom * field.height(), PAPER);
        for (int i = 0; i < places.count(); i++) {
            double x = zoom * places.x(i);
            double y = zoom * places.y(i);
            PsfShape origin = shapes.get(i).get(reference);
            for (int channel = 0; channel < field.channels(); channel++) {
                PsfShape shape = shapes.get(i).get(channel);
                double toX = x + stretch * (shape.centroidX() - origin.centroidX());
                double toY = y + stretch * (shape.centroidY() - origin.centroidY());
                svg.line(Markup.colourOf(channel, field.channels()), 2.5, false, x, y, toX, toY);
            }
            svg.dot(x, y, Markup.colourOf(reference, field.channels()));
        }
        return Markup.heading(
                        "Lateral colour",
                        "Where each channel's light lies against the dot's, much magnified. The" + " longest line is "
                                + Decimals.fixed(largest, 2) + " pixels.")
                + Markup.key(field.channels())
                + svg;
    }

    static String patches(ProfileEntry entry, Sensor sensor) {
        double zoom = SIDE / Math.max(sensor.width(), sensor.height());
        Svg svg = new Svg(zoom * sensor.width(), zoom * sensor.height(), "The target's patches");
        svg.box(0, 0, zoom * sensor.width(), zoom * sensor.height(), PAPER);
        double worst = entry.patches().stream()
                .filter(PatchRecord::isUsed)
                .mapToDouble(patch -> patch.residual().orElse(0))
                .reduce(Double.MIN_NORMAL, Math::max);
        for (PatchRecord patch : entry.patches()) {
            Region region = patch.region().within(sensor.bounds());
            double width = zoom * region.width();
            double height = zoom * region.height();
            String fill = patch.isUsed() ? shade(150, 90 - 35 * patch.residual().orElse(0) / worst) : shade(12, 76);
            svg.box(
                    zoom * region.x() + 0.04 * width,
                    zoom * region.y() + 0.04 * height,
                    0.92 * width,
                    0.92 * height,
                    fill);
            List<String> lines = new ArrayList<>(patch.isUsed() ? List.of() : List.of(Words.wordFor(patch.fate())));
            patch.residual().ifPresent(residual -> lines.add(Decimals.percent(residual, 1)));
            for (int i = 0; i < lines.size() && Math.min(width, 1.5 * height) >= NARROWEST_LABELLED; i++) {
                double y = zoom * region.y() + height / 2 + 15 * (i - (lines.size() - 1) / 2.0);
                svg.label(zoom * region.x() + width / 2, y, lines.get(i), INK);
            }
        }
        return Markup.heading(
                        "The target's patches",
                        "Green ones were used, darker where their residual is larger. Red"
                                + " ones were dropped, and filled in from their neighbours.")
                + svg;
    }

    private static String shade(int hue, double lightness) {
        return "hsl(" + hue + ",55%," + Math.round(lightness) + "%)";
    }
}
