package dev.singlet.cli.view;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.correct.PreparedLens;
import dev.singlet.profiles.ProfileLibrary;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The profiles that the page may choose from: those named on the command line, then the library's. */
final class ProfileChoices {
    /** @param word how {@code --profile} names it */
    record Item(String name, String word, Path file, boolean inLibrary) {}

    private final List<Item> items;
    private final Kept<FileStamp, PreparedLens> lens = new Kept<>();

    private ProfileChoices(List<Item> items) {
        this.items = items;
    }

    static ProfileChoices of(List<String> named, ProfileLibrary library) {
        Map<Path, Item> items = new LinkedHashMap<>();
        for (String word : named) {
            Path file = library.locate(word);
            items.putIfAbsent(
                    file.toAbsolutePath().normalize(), new Item(ProfileLibrary.nameOf(file), word, file, false));
        }
        for (Path file : library.files()) {
            String name = ProfileLibrary.nameOf(file);
            // Another file may answer to its name first.
            String word = library.locate(name).equals(file) ? name : file.toString();
            items.putIfAbsent(file.toAbsolutePath().normalize(), new Item(name, word, file, true));
        }
        if (items.isEmpty()) {
            throw new Refusal(
                    "no profile to correct with, since the library is empty; name one with --profile, or make one with 'singlet calibrate'");
        }
        return new ProfileChoices(List.copyOf(items.values()));
    }

    List<Item> items() {
        return items;
    }

    /** Read again if its file has changed. */
    PreparedLens lens(int index) {
        Path file = items.get(index).file();
        return lens.get(FileStamp.of(file), () -> new PreparedLens(file));
    }
}
