package dev.singlet.cli.report;

import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.analysis.Mtf;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.text.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Contrast against frequency at the centre, midway and in the corners. */
final class MtfCurves {
    private static final int LEFT = 36;
    private static final int TOP = 28;
    private static final int WIDTH = 290;
    private static final int HEIGHT = 200;
    private static final int POINTS = 100;
    private static final int GRID_LINES = 5;
    private static final String GRID = "#dde2e7";
    private static final String LABEL = "#525c66";

    /** The axis ends at the first of these frequencies that leaves the sharpest curve room to fall. */
    private static final double[] AXIS_ENDS = {0.05, 0.1, 0.25, Mtf.NYQUIST};

    private static final double ROOM_PAST_MTF50 = 5;

    private MtfCurves() {}

    static String html(PsfField field, Sensor sensor) {
        double sharpest = IntStream.range(0, field.channels())
                .mapToDouble(channel -> Mtf.mtf50(field, field.width() / 2.0, field.height() / 2.0, channel))
                .max()
                .orElseThrow();
        double end = Arrays.stream(AXIS_ENDS)
                .filter(f -> f >= ROOM_PAST_MTF50 * sharpest)
                .findFirst()
                .orElse(Mtf.NYQUIST);
        OptionalDouble pitch = sensor.pitchMicrons();
        String inLinePairs = pitch.isEmpty()
                ? ""
                : " On this sensor 0.1 cycles a pixel is " + Decimals.significant(100 / pitch.getAsDouble(), 3)
                        + " lp/mm.";
        return Markup.heading(
                        "MTF",
                        "The contrast left of ever finer stripes: solid for sagittal lines, dashed for"
                                + " tangential, as the mean of the four diagonals." + inLinePairs)
                + Markup.key(field.channels())
                + "<div class=\"curves\">\n"
                + chart(field, "Centre", 0, end)
                + chart(field, "Midway", 0.5, end)
                + chart(field, "Corners", 1, end)
                + "</div>\n";
    }

    private static Svg chart(PsfField field, String title, double outwards, double end) {
        Svg svg = new Svg(LEFT + WIDTH + 20, TOP + HEIGHT + 46, "MTF curves: " + title);
        svg.label(LEFT + WIDTH / 2.0, TOP / 2.0, title, "#1d232a");
        for (int i = 0; i <= GRID_LINES; i++) {
            double share = (double) i / GRID_LINES;
            double x = LEFT + share * WIDTH;
            double y = TOP + (1 - share) * HEIGHT;
            svg.line(GRID, 1, false, x, TOP, x, TOP + HEIGHT);
            svg.line(GRID, 1, false, LEFT, y, LEFT + WIDTH, y);
            svg.label(x, TOP + HEIGHT + 14, Decimals.significant(share * end, 2), LABEL);
            svg.label(LEFT - 16, y, Decimals.significant(share, 2), LABEL);
        }
        svg.label(LEFT + WIDTH / 2.0, TOP + HEIGHT + 34, "cycles a pixel", LABEL);
        for (int channel = 0; channel < field.channels(); channel++) {
            List<Mtf> sagittal = new ArrayList<>();
            List<Mtf> tangential = new ArrayList<>();
            for (int corner = 0; corner < 4; corner++) {
                double x = (field.width() - 1) * (0.5 + outwards * ((corner & 1) - 0.5));
                double y = (field.height() - 1) * (0.5 + outwards * ((corner >> 1) - 0.5));
                sagittal.add(Mtf.sagittal(field, x, y, channel));
                tangential.add(Mtf.tangential(field, x, y, channel));
            }
            String colour = Markup.colourOf(channel, field.channels());
            svg.line(colour, 1.6, false, curve(sagittal, end));
            svg.line(colour, 1.6, true, curve(tangential, end));
        }
        return svg;
    }

    private static double[] curve(List<Mtf> diagonals, double end) {
        double[] points = new double[2 * (POINTS + 1)];
        for (int i = 0; i <= POINTS; i++) {
            // Closer together at low frequencies, where a halo makes the curve drop.
            double share = Math.pow((double) i / POINTS, 1.5);
            double contrast = diagonals.stream()
                    .mapToDouble(mtf -> mtf.at(share * end))
                    .average()
                    .orElseThrow();
            points[2 * i] = LEFT + share * WIDTH;
            points[2 * i + 1] = TOP + (1 - contrast) * HEIGHT;
        }
        return points;
    }
}
