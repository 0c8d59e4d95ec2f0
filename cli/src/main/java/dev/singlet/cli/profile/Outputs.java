package dev.singlet.cli.profile;

import dev.singlet.imaging.run.Refusal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a command's one file goes. */
final class Outputs {
    private Outputs() {}

    /** The file that {@code --out} names, or the usual name in the folder that it names or in the current one. */
    static Path choose(@Nullable Path out, String usualName) {
        if (out != null && !Files.isDirectory(out)) {
            return out;
        }
        try {
            return out == null ? Path.of(usualName) : out.resolve(usualName);
        } catch (InvalidPathException unspellable) {
            throw new Refusal("'" + usualName + "' cannot be a file's name here; give the file's name with --out");
        }
    }

    static void requireFree(Path file, boolean force) {
        if (!force && Files.exists(file)) {
            throw new Refusal(file, "it already exists; pass --force to replace it, or another --out");
        }
    }
}
