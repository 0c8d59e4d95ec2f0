package dev.singlet.cli.batch;

import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the photos among the files and folders that the user named, as they come from a camera's card. */
final class Search {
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

    private final Path out;
    private final boolean recursive;
    private final Set<Path> seen = new HashSet<>();
    private final List<Found> photos = new ArrayList<>();
    private final List<Outcome> settled = new ArrayList<>();

    private Search(Path out, boolean recursive) {
        this.out = Names.real(out);
        this.recursive = recursive;
    }

    static Result among(List<Path> named, boolean recursive, Path out) {
        Search search = new Search(out, recursive);
        for (Path path : named) {
            search.take(path, named.size() == 1);
        }
        return new Result(search.photos, search.settled);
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
                } else if (!(Names.real(folder).startsWith(out) && isResult(entry))) {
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
        return Names.real(folder).equals(out);
    }

    private static boolean isResult(Path file) {
        return Provenance.storedIn(file).isPresent();
    }

    private String wayOutOfEmpty(Path folder) {
        try {
            if (!recursive && entries(folder).stream().anyMatch(Files::isDirectory)) {
                return "add --recursive to look in its sub-folders";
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
