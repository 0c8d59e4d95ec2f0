package dev.singlet.cli.view;

import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.correct.PreparedLens;
import dev.singlet.profiles.ProfileLibrary;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The profiles that the page may choose from: those named on the command line, then the library's as they come. */
final class ProfileChoices {
    /** @param word how {@code --profile} names it */
    record Item(String name, String word, Path file, boolean inLibrary) {}

    private final ProfileLibrary library;
    private final Map<Path, Item> items = new LinkedHashMap<>();
    private final Kept<FileStamp, PreparedLens> lens = new Kept<>();
    private final Map<FileStamp, SampleLayout> layouts = new ConcurrentHashMap<>();

    ProfileChoices(List<String> named, ProfileLibrary library) {
        this.library = library;
        for (String word : named) {
            Path file = library.locate(word);
            items.putIfAbsent(keyOf(file), new Item(ProfileLibrary.nameOf(file), word, file, false));
        }
        addLibrary();
    }

    ProfileLibrary library() {
        return library;
    }

    /** Takes up what has come into the library. */
    synchronized void addLibrary() {
        for (Path file : library.files()) {
            String name = ProfileLibrary.nameOf(file);
            // Another file may answer to its name first.
            String word = library.locate(name).equals(file) ? name : file.toString();
            items.putIfAbsent(keyOf(file), new Item(name, word, file, true));
        }
    }

    /** The number of a file that has just been written to the library. */
    synchronized int numberOf(Path file) {
        addLibrary();
        return List.copyOf(items.keySet()).indexOf(keyOf(file));
    }

    synchronized List<Item> items() {
        return List.copyOf(items.values());
    }

    /** Whether a request can do without naming a lens: it has one, or the first will do. */
    boolean hasOneFor(Query query) {
        return !items().isEmpty() && !query.text("profile").equals(Optional.of(""));
    }

    Item item(Query query) {
        if (!hasOneFor(query)) {
            throw new Refusal("there is no lens to correct with yet; press “Add a lens”");
        }
        List<Item> all = items();
        return all.get(query.index("profile", all.size()));
    }

    PreparedLens lens(Query query) {
        return lens(FileStamp.of(item(query).file()));
    }

    PreparedLens lens(FileStamp profile) {
        return lens.get(profile, () -> new PreparedLens(profile.file()));
    }

    /** What the profile remembers of bare frames. A photo is shown without a profile too, and with a damaged one. */
    SampleLayout layout(Query query) {
        if (!hasOneFor(query)) {
            return SampleLayout.NONE;
        }
        return layouts.computeIfAbsent(FileStamp.of(item(query).file()), profile -> {
            try {
                return lens(profile).profile().layout();
            } catch (Refusal damaged) {
                return SampleLayout.NONE;
            }
        });
    }

    private static Path keyOf(Path file) {
        return file.toAbsolutePath().normalize();
    }
}
