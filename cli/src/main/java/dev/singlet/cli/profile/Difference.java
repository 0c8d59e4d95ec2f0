package dev.singlet.cli.profile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.analysis.BlurFigures;
import dev.singlet.profiles.analysis.Misalignment;
import dev.singlet.profiles.text.Decimals;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * How two profiles differ at one aperture, for people and for programs.
 *
 * @param misalignment empty where there is nothing to explain, or no lens explains the first profile
 */
record Difference(
        ProfileEntry first, ProfileEntry second, List<BlurDifference> places, Optional<Misalignment> misalignment) {
    /** Careful repeats of one calibration stay below this in every part of the frame. */
    static final double AGREEING = 0.06;

    /** From here on, one profile leaves visible halos in the other lens's photos. */
    private static final double DIFFERENT = 0.2;

    private enum Verdict {
        AGREE("They agree, as repeats of one calibration do."),
        CLOSE("They are close: either will correct the other's photos, a little less well."),
        DIFFER("They differ: another lens, focus or tilt. Use each for its own photos.");

        private final String sentence;

        Verdict(String sentence) {
            this.sentence = sentence;
        }
    }

    Difference explainedBy(Optional<Misalignment> found) {
        return new Difference(first, second, places, found);
    }

    /** The ninth of the frame that differs most, by which a unit is judged. */
    BlurDifference most() {
        return Collections.max(places, Comparator.comparingDouble(BlurDifference::difference));
    }

    String stops() {
        return first.aperture()
                + (first.aperture().isSameStop(second.aperture()) ? "" : " against " + second.aperture());
    }

    Optional<String> cause() {
        return misalignment.map(found ->
                found.causes().stream().map(cause -> inWords(cause, found)).collect(Collectors.joining("; ")));
    }

    /** Every ninth of the frame. */
    String inFull() {
        Table table =
                new Table("place", "difference", "worst spot", "blur, px", "MTF50, cycles/px", "lateral colour, px");
        for (BlurDifference place : places) {
            table.add(
                    place.place(),
                    Decimals.percent(place.difference(), 1),
                    Decimals.percent(place.worst(), 1),
                    both(place, BlurFigures::blurPixels, 1),
                    both(place, BlurFigures::mtf50, 3),
                    both(place, BlurFigures::lateralColourPixels, 2));
        }
        return stops() + " (figures are A / B)\n" + table + "\nThe blur differs by "
                + Decimals.percent(BlurDifference.overall(places), 1)
                + (first.checksum().equals(second.checksum())
                        ? ": these are the same PSFs."
                        : ", most at the " + most().place() + ". " + verdict().sentence)
                + cause().map(cause -> "\nThe likely cause in B is " + cause + ".")
                        .orElse("");
    }

    ObjectNode json() {
        ObjectNode json = ProfileJson.object()
                .put("apertureA", first.aperture().fNumber())
                .put("apertureB", second.aperture().fNumber())
                .put("simulatedA", first.isSimulated())
                .put("simulatedB", second.isSimulated())
                .put("difference", ProfileJson.rounded(BlurDifference.overall(places)))
                .put("most", ProfileJson.rounded(most().difference()))
                .put("mostAt", most().place())
                .put("verdict", Words.wordFor(verdict()))
                .put(
                        "cause",
                        misalignment
                                .map(found -> Words.wordFor(found.causes().get(0)))
                                .orElse(null));
        json.set("misalignment", misalignment.map(Difference::json).orElse(null));
        ArrayNode rows = json.putArray("places");
        for (BlurDifference place : places) {
            ObjectNode row = rows.addObject()
                    .put("place", place.place())
                    .put("difference", ProfileJson.rounded(place.difference()))
                    .put("worst", ProfileJson.rounded(place.worst()));
            row.set("a", ProfileJson.of(place.first()));
            row.set("b", ProfileJson.of(place.second()));
        }
        return json;
    }

    private Verdict verdict() {
        double most = most().difference();
        return most < AGREEING ? Verdict.AGREE : most < DIFFERENT ? Verdict.CLOSE : Verdict.DIFFER;
    }

    private static ObjectNode json(Misalignment found) {
        ObjectNode json = ProfileJson.object();
        ArrayNode causes = json.putArray("causes");
        found.causes().forEach(cause -> causes.add(Words.wordFor(cause)));
        return json.put("defocusPixels", ProfileJson.rounded(2 * found.defocusPixels()))
                .put(
                        "defocusMm",
                        found.defocusMm().isEmpty()
                                ? null
                                : ProfileJson.rounded(found.defocusMm().getAsDouble()))
                .put("tiltDegrees", ProfileJson.rounded(found.tiltDegrees()))
                .put("tiltDirectionDegrees", ProfileJson.rounded(found.tiltDirectionDegrees()))
                .put("nearSide", found.nearSide());
    }

    private static String inWords(Misalignment.Cause cause, Misalignment found) {
        return switch (cause) {
            case FOCUS ->
                "focus: too " + (found.defocusPixels() > 0 ? "near" : "far") + ", by "
                        + (found.defocusMm().isPresent()
                                ? Decimals.significant(
                                                Math.abs(found.defocusMm().getAsDouble()), 2) + " mm at the sensor"
                                : "a disc of " + Decimals.fixed(2 * Math.abs(found.defocusPixels()), 1) + " px");
            case TILT ->
                "tilt: " + Decimals.significant(found.tiltDegrees(), 2) + " degrees, focused nearer at the "
                        + found.nearSide();
            case DECENTRING -> "decentring";
            case OTHER -> "not focus, tilt or decentring: perhaps the glass or the aperture";
        };
    }

    private static String both(BlurDifference place, ToDoubleFunction<BlurFigures> figure, int places) {
        return Decimals.fixed(figure.applyAsDouble(place.first()), places) + " / "
                + Decimals.fixed(figure.applyAsDouble(place.second()), places);
    }
}
