package dev.singlet.cli.view;

import dev.singlet.cli.command.Values;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import java.io.File;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/** The parameters of a request. One that is missing or makes no sense is a {@link Refusal}. */
record Query(Map<String, String> values) {
    static final Query NONE = new Query(Map.of());

    /** @param raw from an address that has been parsed, so that its escapes are whole */
    static Query of(@Nullable String raw) {
        Map<String, String> values = new HashMap<>();
        for (String pair : raw == null ? new String[0] : raw.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            values.put(parts[0], parts.length == 1 ? "" : URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
        }
        return new Query(values);
    }

    Optional<String> text(String name) {
        return Optional.ofNullable(values.get(name));
    }

    /** What was typed into a field that may be left empty. */
    Optional<String> filled(String name) {
        return text(name).map(String::strip).filter(text -> !text.isEmpty());
    }

    boolean flag(String name, boolean otherwise) {
        return text(name).map("true"::equals).orElse(otherwise);
    }

    <E extends Enum<E>> E choice(String name, E otherwise) {
        return text(name)
                .map(word -> Values.choice(otherwise.getDeclaringClass(), word))
                .orElse(otherwise);
    }

    /** A whole number below {@code count}; 0 if it is not given. */
    int index(String name, int count) {
        String text = text(name).orElse("0");
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) >= count) {
            throw new Refusal(
                    "there is no such " + name + (count == 0 ? "" : "; give a number from 0 to " + (count - 1)));
        }
        return Integer.parseInt(text);
    }

    /** A number above 0, unless the field is empty. */
    OptionalDouble positive(String name, String label) {
        try {
            return filled(name).stream()
                    .mapToDouble(new Values.Millimetres()::convert)
                    .findFirst();
        } catch (TypeConversionException senseless) {
            throw new Refusal(label + ": " + senseless.getMessage());
        }
    }

    /** The whole numbers in a field, however they are set apart; none if it is empty. */
    List<Integer> numbers(String name, String label) {
        List<String> words =
                filled(name).map(text -> List.of(text.split("[\\s,xX×*]+", -1))).orElse(List.of());
        if (!words.stream().allMatch(word -> word.matches("\\d{1,9}"))) {
            throw new Refusal(label + " takes whole numbers, and not '" + values.get(name) + "'");
        }
        return words.stream().map(Integer::valueOf).toList();
    }

    /** A size in pixels, as a region at the origin, unless the field is empty. */
    Optional<Region> size(String name, String label) {
        List<Integer> sides = numbers(name, label);
        if (!sides.isEmpty() && (sides.size() != 2 || sides.contains(0))) {
            throw new Refusal(label + " takes a size in pixels, such as 6000x4000");
        }
        return sides.isEmpty() ? Optional.empty() : Optional.of(new Region(0, 0, sides.get(0), sides.get(1)));
    }

    /** A file or folder, in which ~ stands for the user's own folder. */
    Optional<Path> path(String name) {
        try {
            return text(name)
                    .filter(text -> !text.isBlank())
                    .map(text -> text.equals("~") || text.startsWith("~/") || text.startsWith("~" + File.separator)
                            ? System.getProperty("user.home") + text.substring(1)
                            : text)
                    .map(Path::of);
        } catch (InvalidPathException invalid) {
            throw new Refusal("'" + values.get(name) + "' cannot be the name of a folder or a file here");
        }
    }
}
