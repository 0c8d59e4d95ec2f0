package dev.singlet.imaging.files;

import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Files of one folder that are written under hidden names, and get their own only if a last look allows it. No other
 * run can come between that look and the renaming. Closing removes what was not committed.
 */
@Internal
public final class StagedFiles implements AutoCloseable {
    private static final String LOCK = ".singlet-results.lock";

    private final Map<Path, Leftovers.Held<Path>> parts = new LinkedHashMap<>();

    /** Has the writer write what is to become this file. The name that it is given says nothing of the format. */
    public void write(Path file, Consumer<Path> writer) {
        WholeFile.checkIsNoFolder(file);
        Path part = WholeFile.partBeside(file);
        try {
            parts.put(file, Leftovers.file(part, () -> part));
            writer.accept(part);
        } catch (IOException failure) {
            throw WholeFile.unwritable(file, failure);
        } catch (Refusal refusal) {
            throw new Refusal(file, String.valueOf(refusal.getMessage()).replace(part + ": ", ""), refusal);
        }
    }

    /** Takes the last look and, unless that throws, renames the files in the order in which they were written. */
    public <T> T commit(Supplier<T> lastLook) {
        return FolderLock.holdingBeside(parts.keySet().iterator().next(), LOCK, () -> {
            T seen = lastLook.get();
            parts.forEach((file, part) -> {
                try {
                    WholeFile.rename(part.thing(), file);
                } catch (IOException failure) {
                    throw WholeFile.unwritable(file, failure);
                }
            });
            return seen;
        });
    }

    @Override
    public void close() {
        parts.values().forEach(Leftovers.Held::close);
    }
}
