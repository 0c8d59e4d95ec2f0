package dev.singlet.cli.report;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.text.Decimals;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The PSFs that a lens model predicts in front of the focus and behind it, as one picture. */
final class ThroughFocus {
    private static final int STEPS_EACH_WAY = 3;
    private static final int PLACES = 3;

    /** A step, as a share of the lens's own blur: the last one is then plainly out of focus. */
    private static final double STEP_SHARE = 0.5;

    private ThroughFocus() {}

    /** {@code mmPerPixel} is how far the sensor moves for one of {@link LensState#defocusPixels}, if that is known. */
    static String html(LensModel model, OptionalDouble mmPerPixel) {
        // Without the pixels' size, a defocus is told by the width of its disc.
        double unit = mmPerPixel.orElse(2);
        double step = Double.parseDouble(Decimals.significant(unit * STEP_SHARE * Math.max(1, model.blurRadius()), 1));
        double[] defocus = IntStream.rangeClosed(-STEPS_EACH_WAY, STEPS_EACH_WAY)
                .mapToDouble(i -> i * step / unit)
                .toArray();
        List<List<Kernel>> psfs = Parallel.map(PLACES, place -> row(model, place, defocus)).stream()
                .flatMap(List::stream)
                .toList();
        PsfMosaic.Tiles tiles = PsfMosaic.tiles(psfs, defocus.length);
        return Markup.heading(
                        "Through focus",
                        "From nearer than the focus, on the left, to farther; at the centre, halfway out and in the top"
                                + " left corner. The middle column is the profile's own, and the others are predicted. "
                                + (mmPerPixel.isPresent()
                                        ? "The steps are measured at the sensor. "
                                        : "The steps are the widths of a perfect lens's disc. ")
                                + tiles.scale())
                + IntStream.rangeClosed(-STEPS_EACH_WAY, STEPS_EACH_WAY)
                        .mapToObj(i -> "<span>" + label(i * step, mmPerPixel.isPresent() ? " mm" : " px") + "</span>")
                        .collect(Collectors.joining("", "<div class=\"steps\">", "</div>\n"))
                + tiles.html("The point spread functions through focus");
    }

    private static String label(double amount, String unit) {
        return amount == 0 ? "in focus" : (amount > 0 ? "+" : "") + Decimals.significant(amount, 2) + unit;
    }

    private static List<List<Kernel>> row(LensModel model, int place, double[] defocus) {
        PsfField grid = model.measured();
        int column = grid.columns() / 2 * (PLACES - 1 - place) / (PLACES - 1);
        int row = grid.rows() / 2 * (PLACES - 1 - place) / (PLACES - 1);
        List<List<Kernel>> byChannel = Arrays.stream(PsfMosaic.shown(grid.channels()))
                .mapToObj(channel -> model.psfs(LensState.CALIBRATED, defocus, column, row, channel))
                .toList();
        return IntStream.range(0, defocus.length)
                .mapToObj(i -> byChannel.stream().map(psfs -> psfs.get(i)).toList())
                .toList();
    }
}
