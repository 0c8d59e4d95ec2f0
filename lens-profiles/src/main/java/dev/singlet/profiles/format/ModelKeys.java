package dev.singlet.profiles.format;

import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.model.FittedLens;
import dev.singlet.profiles.model.LensFit;
import dev.singlet.profiles.text.Decimals;
import dev.singlet.profiles.text.YamlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An entry's {@code model}: the rays that were fitted to its PSFs. */
final class ModelKeys {
    /** A model of another version is passed over, and fitted afresh. */
    private static final int VERSION = 1;

    /** In pixels. High orders are large, since they partly cancel. */
    private static final double LARGEST_TERM = 100_000;

    private static final int DIGITS = 6;
    private static final int TERMS_A_LINE = 5;

    private ModelKeys() {}

    /** Empty if it is of another version, or was fitted to other PSFs than the entry's. */
    static Optional<FittedLens> read(YamlNode model, ProfileEntry entry) {
        int channels = entry.stored().channels();
        if (!model.get("version").text().strip().equals(String.valueOf(VERSION))
                || !model.get("fitted_to").text().strip().equalsIgnoreCase(entry.checksum())
                || channels > LensFit.MOST_CHANNELS) {
            return Optional.empty();
        }
        FittedLens.Summary summary = new FittedLens.Summary(
                model.get("misfit").number(0, 2),
                model.get("reach").number(0, 2),
                model.get("near_far_certainty").number(0, 100),
                model.find("turned_focus")
                        .filter(flag -> flag.text().strip().equals("true"))
                        .isPresent());
        Optional<FittedLens.SecondDistance> second = model.find("second_distance")
                .map(other -> new FittedLens.SecondDistance(
                        other.get("extension").number(1.001, 3), terms(other.get("terms"), channels)));
        return Optional.of(FittedLens.of(channels, terms(model.get("terms"), channels), summary, second));
    }

    private static Map<String, Double> terms(YamlNode terms, int channels) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String name : FittedLens.termNames(channels)) {
            terms.find(name).ifPresent(term -> values.put(name, term.number(-LARGEST_TERM, LARGEST_TERM)));
        }
        return values;
    }

    /** The lines under the key, without their common indent. */
    static List<String> lines(FittedLens model, String checksum) {
        FittedLens.Summary summary = model.summary();
        List<String> lines = new ArrayList<>(List.of(
                "version: " + VERSION,
                "fitted_to: \"" + checksum + "\"",
                "misfit: " + number(summary.misfit()),
                "reach: " + number(summary.reach()),
                "near_far_certainty: " + number(summary.certainty()),
                "turned_focus: " + summary.turnedFocus()));
        addTerms(lines, "", model.terms());
        model.secondDistance().ifPresent(second -> {
            lines.add("second_distance:");
            lines.add("  extension: " + number(second.extension()));
            addTerms(lines, "  ", second.terms());
        });
        return lines;
    }

    private static void addTerms(List<String> lines, String indent, Map<String, Double> terms) {
        List<String> pairs = terms.entrySet().stream()
                .map(term -> term.getKey() + ": " + number(term.getValue()))
                .toList();
        lines.add(indent + "terms: {");
        for (int first = 0; first < pairs.size(); first += TERMS_A_LINE) {
            lines.add(indent + "  "
                    + String.join(", ", pairs.subList(first, Math.min(pairs.size(), first + TERMS_A_LINE)))
                    + (first + TERMS_A_LINE < pairs.size() ? "," : ""));
        }
        lines.add(indent + "  }");
    }

    private static String number(double number) {
        return Decimals.significant(
                Math.abs(number) < 1e-9 ? 0 : Math.max(-LARGEST_TERM, Math.min(LARGEST_TERM, number)), DIGITS);
    }
}
