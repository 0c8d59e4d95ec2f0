package dev.singlet.cli.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.singlet.cli.command.Values;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.analysis.Mtf;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.text.Decimals;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of {@code profile show} that pass or fail a unit by its own sharpness. */
final class LeastSharpness {
    static final List<String> HEADINGS = List.of("aperture", "centre MTF50", "weakest corner", "at");

    private static final List<String> CORNERS = List.of("top left", "top right", "bottom left", "bottom right");

    @Option(
            names = "--min-centre",
            paramLabel = "MTF50",
            converter = CyclesPerPixel.class,
            description = "Fail, with exit code 1, a unit whose MTF50 in the centre is below this, in cycles/px.")
    private double centre;

    @Option(
            names = "--min-corners",
            paramLabel = "MTF50",
            converter = CyclesPerPixel.class,
            description = "The same for its weakest corner.")
    private double corners;

    static final class CyclesPerPixel implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            double cycles = new Values.Positive().convert(text);
            if (cycles > Mtf.NYQUIST) {
                throw new TypeConversionException(
                        "'" + text + "' is more than pixels can hold; give cycles per pixel, up to " + Mtf.NYQUIST);
            }
            return cycles;
        }
    }

    boolean isSet() {
        return centre > 0 || corners > 0;
    }

    /** Judges one entry, and adds the outcome to its JSON. */
    UnitInspection.Row judge(ProfileEntry entry, ObjectNode json) {
        PsfField psfs = entry.psfs();
        double inCentre = mtf50(psfs, 0.5, 0.5);
        double[] inCorners = IntStream.range(0, CORNERS.size())
                .mapToDouble(corner -> mtf50(psfs, corner & 1, corner >> 1))
                .toArray();
        int weakest = IntStream.range(0, inCorners.length)
                .boxed()
                .min(Comparator.comparingDouble(corner -> inCorners[corner]))
                .orElseThrow();
        boolean passed = inCentre >= centre && inCorners[weakest] >= corners;
        json.putObject("weakestCorner")
                .put("place", CORNERS.get(weakest))
                .put("mtf50", ProfileJson.rounded(inCorners[weakest]));
        json.put("passed", passed);
        return new UnitInspection.Row(
                passed,
                List.of(
                        entry.aperture().toString(),
                        against(inCentre, centre),
                        against(inCorners[weakest], corners),
                        CORNERS.get(weakest)));
    }

    private static double mtf50(PsfField psfs, double across, double down) {
        return Mtf.mtf50(psfs, across * (psfs.width() - 1), down * (psfs.height() - 1), psfs.channels() / 2);
    }

    private static String against(double figure, double least) {
        return Decimals.fixed(figure, 3) + (figure < least ? " (too low)" : "");
    }
}
