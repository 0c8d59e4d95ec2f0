package dev.singlet.profiles.optics;

import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.text.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the glass that a Zemax file means by a name. Makers share names, so the line GCAT says in whose catalogues to
 * look, and the index and Abbe number beside the name say whether the right glass was found.
 */
final class ZemaxGlasses {
    /** The catalogues for which Singlet's table stands, whole or in part. */
    private static final Pattern IN_THE_TABLE = Pattern.compile(".*(SCHO|OHAR|HOYA|MISC|INFRARED).*");

    /** Chinese and Russian makers give these names of Schott's to other glasses. */
    private static final Pattern OTHER_MAKERS = Pattern.compile(".*(CDGM|NHG|CHINA|CHENGDU|LZOS|LYTKAR|GOST|RUSS).*");

    private static final Pattern SHARED_NAME = Pattern.compile("(?!K9$)(K|BK|ZK|BAK|LAK|KF|LF|F|BAF|LAF)\\d+");

    private final GlassCatalogue glasses;
    private final Consumer<String> notes;
    private final List<String> catalogues = new ArrayList<>();

    ZemaxGlasses(GlassCatalogue glasses, Consumer<String> notes) {
        this.glasses = glasses;
        this.notes = notes;
    }

    /** Takes the names on a line GCAT. */
    void lookIn(List<String> names) {
        names.forEach(name -> catalogues.add(GlassCatalogue.key(YamlNode.shown(name, 40))));
    }

    /**
     * The glass of this name; empty if it is not known which that is.
     *
     * @param stated the model glass of the figures beside the name, if it has any
     */
    Optional<Glass> named(String name, Optional<Glass> stated) {
        List<Glass> given = glasses.given(name, catalogues);
        Optional<Glass> found = given.stream().findFirst().or(() -> glasses.named(name));
        if (stated.isEmpty()) {
            return found.filter(glass -> !given.isEmpty() || !mayBeAnotherMakers(name));
        }
        Glass model = stated.get();
        Optional<Glass> agreeing = Stream.concat(given.stream(), glasses.named(name).stream())
                .filter(glass -> glass.has(model.index(Glass.D_LINE), model.abbe()))
                .findFirst();
        if (agreeing.isPresent()) {
            return agreeing;
        }
        String conflict = "the file gives its glass " + name + " " + model.figures() + ", and "
                + found.map(glass -> "the catalogue " + glass.figures()).orElse("no catalogue at hand has it");
        // Zemax goes by the name, and leaves the figures of an earlier glass beside it.
        if (found.isPresent() && hasEveryCatalogue()) {
            notes.accept(conflict + "; the catalogue's glass is traced, as in Zemax");
            return found;
        }
        notes.accept(
                conflict + "; a model glass of the file's figures is traced. For the true one, give its maker's .agf"
                        + " catalogue with " + Setting.GLASS_CATALOGUE);
        return stated;
    }

    private boolean hasEveryCatalogue() {
        return !catalogues.isEmpty()
                && catalogues.stream()
                        .allMatch(name -> IN_THE_TABLE.matcher(name).matches() || glasses.wasGiven(name));
    }

    private boolean mayBeAnotherMakers(String name) {
        return SHARED_NAME.matcher(GlassCatalogue.key(name)).matches()
                && catalogues.stream()
                        .takeWhile(catalogue -> !catalogue.contains("SCHO"))
                        .anyMatch(
                                catalogue -> OTHER_MAKERS.matcher(catalogue).matches() && !glasses.wasGiven(catalogue));
    }

    /** The catalogues that the file names, for a message. */
    String wanted() {
        return catalogues.isEmpty() ? "" : " (" + YamlNode.shown(String.join(", ", catalogues), 80) + ")";
    }
}
