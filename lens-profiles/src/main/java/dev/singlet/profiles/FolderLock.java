package dev.singlet.profiles;

import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Lets one thread of one process at a time change the profiles in a folder. The lock is the operating system's, so a
 * killed holder frees it, and its file is gone afterwards.
 */
final class FolderLock {
    private static final String NAME = ".singlet-profiles.lock";

    /** Windows denies a file that is being deleted for a moment; a folder that is closed to us stays so. */
    private static final int ATTEMPTS_WHILE_DENIED = 10;

    private static final long PAUSE_MILLISECONDS = 20;

    private FolderLock() {}

    /** Does the work while holding the lock of the folder that the file really lies in, which is made if need be. */
    static synchronized <T> T holding(Path file, Supplier<T> work) {
        try {
            Path real = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Path lockFile = real.resolveSibling(NAME);
            Path folder = lockFile.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            while (true) {
                try (FileChannel channel = open(lockFile)) {
                    channel.lock();
                    // A file with content is one that its holder deleted while we waited: it guards nothing now.
                    if (channel.size() == 0) {
                        try {
                            return work.get();
                        } finally {
                            retire(lockFile, channel);
                        }
                    }
                }
            }
        } catch (IOException failure) {
            throw new Refusal(
                    file,
                    "cannot lock its folder (" + failure + "); choose a folder that you may write to",
                    failure);
        }
    }

    private static FileChannel open(Path lockFile) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            } catch (AccessDeniedException denied) {
                if (attempt == ATTEMPTS_WHILE_DENIED) {
                    throw denied;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLISECONDS));
            }
        }
    }

    private static void retire(Path lockFile, FileChannel channel) {
        try {
            Files.delete(lockFile);
            channel.write(ByteBuffer.allocate(1));
        } catch (IOException failure) {
            // An empty lock file that stays behind serves the next holder; the work's own outcome matters more.
        }
    }
}
