package dev.singlet.pipeline.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/**
 * A file as it is now; it is unequal to itself once it has been written or replaced.
 *
 * @param modified null if there is no such file
 * @param identity the drive's own number for the file, where it has one
 */
record FileVersion(
        Path file,
        long bytes,
        @Nullable FileTime modified,
        @Nullable Object identity) {
    static FileVersion of(Path file) {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return new FileVersion(file, now.size(), now.lastModifiedTime(), now.fileKey());
        } catch (IOException absent) {
            return new FileVersion(file, 0, null, null);
        }
    }
}
