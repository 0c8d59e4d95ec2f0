package dev.singlet.pipeline.batch;

import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the photos among the files and folders that the user named, as they come from a camera's card. */
public final class PhotoSearch {
    /** What cameras, raw developers and file managers leave among photos. Nobody needs to hear that it is left alone. */
    private static final Pattern CLUTTER = Pattern.compile(
            "\\._.*|\\.DS_Store|Thumbs\\.db|desktop\\.ini|.*\\.(xmp|pp3|dop|aae|thm|ctg)", Pattern.CASE_INSENSITIVE);

    private static final Pattern HIDDEN =
            Pattern.compile("\\..*|@eaDir|\\$RECYCLE\\.BIN|System Volume Information|lost\\+found");

    /**
     * A photo.
     *
     * @param below the sub-folders between the folder that was named and the photo
     */
    record Found(Path file, Path below) {}

    /**
     * @param photos in the order of the command line, and by name within a folder
     * @param settled what was found unusable
     */
    record Result(List<Found> photos, List<Outcome> settled) {}

    private final Optional<Path> out;
    private final boolean recursive;
    private final Set<Path> seen = new HashSet<>();
    private final List<Found> photos = new ArrayList<>();
    private final List<Outcome> settled = new ArrayList<>();

    private PhotoSearch(Optional<Path> out, boolean recursive) {
        this.out = out.map(Names::real);
        this.recursive = recursive;
    }

    /**
     * The photos, for a command that needs all of them. Each file that is left out gets a warning.
     *
     * @throws Refusal if a name is wrong, or a folder is unreadable or holds no photo
     */
    public static List<Path> photosAmong(List<Path> named, Consumer<String> warnings) {
        Result found = among(named, false, Optional.empty());
        for (Outcome outcome : found.settled()) {
            if (outcome instanceof Outcome.Failed failed && failed.cause() instanceof Refusal refusal) {
                throw refusal;
            }
            if (outcome instanceof Outcome.Ignored ignored) {
                warnings.accept(ignored.input() + ": left out: " + ignored.reason());
            }
        }
        return found.photos().stream().map(Found::file).toList();
    }

    /** @param out the folder of a batch's results, which are not taken for photos */
    static Result among(List<Path> named, boolean recursive, Optional<Path> out) {
        PhotoSearch card = new PhotoSearch(out, recursive);
        for (Path path : named) {
            card.take(path, named.size() == 1);
        }
        return new Result(card.withoutJpegsOfRaws(), card.settled);
    }

    private List<Found> withoutJpegsOfRaws() {
        Map<String, Path> raws = new HashMap<>();
        photos.stream().map(Found::file).filter(PhotoFiles::isRaw).forEach(raw -> raws.putIfAbsent(shot(raw), raw));
        List<Found> kept = new ArrayList<>();
        for (Found photo : photos) {
            Path raw = Names.extension(photo.file()).matches("jpe?g") ? raws.get(shot(photo.file())) : null;
            if (raw == null) {
                kept.add(photo);
            } else {
                settled.add(new Outcome.Ignored(photo.file(), "the RAW file of the same name is used instead"));
            }
        }
        return kept;
    }

    /** Equal for the files that a camera wrote of one shot. */
    private static String shot(Path file) {
        return Names.folder(file) + "/" + Names.folded(Names.stem(file));
    }

    private void take(Path path, boolean alone) {
        if (Files.isDirectory(path)) {
            // A shell's * takes in the folder of results too.
            boolean mayAddNothing = seen.contains(Names.real(path)) || (!alone && isOut(path));
            if (scan(path, Path.of("")) == 0 && !mayAddNothing) {
                fail(path, "no photos in this folder; " + wayOutOfEmpty(path));
            }
        } else if (!Files.exists(path)) {
            fail(path, "no such file or folder; check the name");
        } else if (alone || !CLUTTER.matcher(Names.of(path)).matches()) {
            add(path, Path.of(""));
        }
    }

    /** Returns how many photos, and unreadable folders, it met. */
    private int scan(Path folder, Path below) {
        if (!seen.add(Names.real(folder))) {
            return 0;
        }
        int met = 0;
        try {
            for (Path entry : entries(folder)) {
                String name = Names.of(entry);
                if (HIDDEN.matcher(name).matches() || CLUTTER.matcher(name).matches()) {
                    continue;
                }
                if (Files.isDirectory(entry)) {
                    met += recursive && !isOut(entry) ? scan(entry, below.resolve(entry.getFileName())) : 0;
                } else if (!PhotoFiles.isPhoto(entry)) {
                    settled.add(new Outcome.Ignored(entry, "not a kind of photo that Singlet reads"));
                } else if (!isResult(entry)) {
                    add(entry, below);
                    met++;
                }
            }
        } catch (IOException | UncheckedIOException failure) {
            fail(folder, "this folder cannot be read; check your permissions");
            met++;
        }
        return met;
    }

    private void add(Path file, Path below) {
        if (seen.add(Names.real(file))) {
            photos.add(new Found(file, below));
        }
    }

    private void fail(Path path, String causeAndWayOut) {
        settled.add(new Outcome.Failed(path, new Refusal(path, causeAndWayOut)));
    }

    private boolean isOut(Path folder) {
        return out.equals(Optional.of(Names.real(folder)));
    }

    private boolean isResult(Path file) {
        return out.filter(Names.folder(file)::startsWith).isPresent()
                && Provenance.storedIn(file).isPresent();
    }

    private String wayOutOfEmpty(Path folder) {
        try {
            if (!recursive && entries(folder).stream().anyMatch(Files::isDirectory)) {
                return out.isPresent()
                        ? "add " + Setting.SUB_FOLDERS + " to look in its sub-folders"
                        : "name one of its sub-folders";
            }
        } catch (IOException | UncheckedIOException failure) {
            // The general advice holds.
        }
        return "Singlet reads RAW, TIFF, PNG and JPEG files";
    }

    private static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }
}
