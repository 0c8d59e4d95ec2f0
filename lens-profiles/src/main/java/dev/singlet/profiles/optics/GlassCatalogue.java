package dev.singlet.profiles.optics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Glasses by name, in any case of letters: the user's catalogues first, then Singlet's own table. */
final class GlassCatalogue {
    /** Other catalogues' names for the same material, or its equal. */
    private static final Map<String, String> ALIASES = Map.of(
            "H-K9L", "N-BK7",
            "K9", "N-BK7",
            "SILICA", "F_SILICA",
            "FUSED-SILICA", "F_SILICA",
            "C79-80", "F_SILICA",
            "LITHOSIL-Q", "F_SILICA",
            "LITHOTEC-CAF2", "CAF2",
            "SFL6", "N-SF6",
            "SFL57", "N-SF57");

    /**
     * What sets apart the melts of one glass, which share their index and Abbe number: Schott's N for no lead, before
     * the name or its number, and the endings for better transmission.
     */
    private static final Pattern MELT = Pattern.compile("^N-|(?<=[KF])N(?=\\d)|HT(I|ULTRA)?$|-?W$|-SG$");

    static final GlassCatalogue SHIPPED = shipped();

    private final Map<String, Glass> glasses;

    /** The user's catalogues by their names, the one that counts most first. */
    private final List<Given> given;

    private record Given(String name, List<Glass> glasses) {}

    private GlassCatalogue(Map<String, Glass> glasses, List<Given> given) {
        this.glasses = glasses;
        this.given = given;
    }

    /** This catalogue with a user's, whose glasses take the place of any of the same name. */
    GlassCatalogue with(String catalogue, List<Glass> more) {
        return new GlassCatalogue(
                byName(glasses, more),
                Stream.concat(Stream.of(new Given(key(catalogue), more)), given.stream())
                        .toList());
    }

    private static Map<String, Glass> byName(Map<String, Glass> earlier, List<Glass> more) {
        Map<String, Glass> all = new TreeMap<>(earlier);
        more.forEach(glass -> all.put(key(glass.name()), glass));
        return all;
    }

    /** The glasses of this very name in the user's catalogues: first from those that are preferred, in their order. */
    List<Glass> given(String name, List<String> preferred) {
        return Stream.concat(
                        preferred.stream().flatMap(wanted -> given.stream().filter(one -> isNamed(one, wanted))),
                        given.stream())
                .distinct()
                .flatMap(one -> one.glasses().stream())
                .filter(glass -> key(glass.name()).equals(key(name)))
                .toList();
    }

    boolean wasGiven(String catalogue) {
        return given.stream().anyMatch(one -> isNamed(one, catalogue));
    }

    /** Makers add a date to a catalogue's name. */
    private static boolean isNamed(Given catalogue, String name) {
        return catalogue.name().startsWith(name) || name.startsWith(catalogue.name());
    }

    /** The glass of this name, or else another melt of it, or air. */
    Optional<Glass> named(String name) {
        String key = key(name);
        if (key.equals("AIR")) {
            return Optional.of(Glass.AIR);
        }
        String melt = MELT.matcher(key).replaceAll("");
        return Stream.concat(
                        Stream.of(key, ALIASES.getOrDefault(key, key), key.replaceFirst("HT(I|ULTRA)?$", "")),
                        glasses.keySet().stream()
                                .filter(other ->
                                        MELT.matcher(other).replaceAll("").equals(melt)))
                .flatMap(found -> Stream.ofNullable(glasses.get(found)))
                .findFirst();
    }

    static String key(String name) {
        return name.strip().toUpperCase(Locale.ROOT);
    }

    private static GlassCatalogue shipped() {
        List<Glass> all = new ArrayList<>();
        rows("abbe-glasses.txt")
                .forEach((name, figures) -> all.add(Glass.ofPartial(
                        name,
                        figures[0],
                        figures[1],
                        figures.length > 2 ? figures[2] : Glass.normalPartial(figures[1]))));
        rows("glasses.txt").forEach((name, terms) -> {
            double[] pairs = {terms[0], terms[3], terms[1], terms[4], terms[2], terms[5]};
            all.add(new Glass(name, microns -> Math.sqrt(1 + AgfText.poles(pairs, 0, 3, microns))));
        });
        return new GlassCatalogue(byName(Map.of(), all), List.of());
    }

    private static Map<String, double[]> rows(String resource) {
        return Resources.text(resource)
                .orElseThrow()
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> line.strip().split("\\s+", -1))
                .collect(Collectors.toMap(
                        words -> words[0],
                        words -> Arrays.stream(words)
                                .skip(1)
                                .mapToDouble(Double::parseDouble)
                                .toArray()));
    }
}
