package dev.singlet.pipeline.batch;

import java.io.IOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Locale;

/** The parts of a file's name, and when two names mean one file. */
public final class Names {
    private Names() {}

    public static String of(Path file) {
        Path name = file.getFileName();
        return name == null ? "" : name.toString();
    }

    /** The name without its last ending. */
    static String stem(Path file) {
        String name = of(file);
        int dot = name.lastIndexOf('.');
        return dot > 0 ? name.substring(0, dot) : name;
    }

    /** The last ending, in lower case and without its dot. */
    public static String extension(Path file) {
        return of(file).substring(stem(file).length()).replace(".", "").toLowerCase(Locale.ROOT);
    }

    /** The folder that the file is listed in, links resolved. */
    static Path folder(Path file) {
        Path absolute = file.toAbsolutePath();
        Path parent = absolute.getParent();
        return real(parent == null ? absolute : parent);
    }

    /** The absolute path with links resolved, as far as it exists. */
    static Path real(Path path) {
        Path absolute = path.toAbsolutePath();
        try {
            return absolute.toRealPath();
        } catch (IOException notThere) {
            Path parent = absolute.getParent();
            return parent == null
                    ? absolute
                    : real(parent).resolve(absolute.getFileName()).normalize();
        }
    }

    /** Equal for names that a card, macOS or Windows would take for the same. */
    static String folded(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
