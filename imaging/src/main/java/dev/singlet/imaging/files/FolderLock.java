package dev.singlet.imaging.files;

import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * Lets one thread of one process at a time change some files of a folder. The lock is the operating system's, so a
 * killed holder frees it, and its file is gone afterwards.
 */
@Internal
public final class FolderLock {
    /** A lock file is denied for a moment while another user makes it, or while Windows deletes it. */
    private static final int ATTEMPTS_WHILE_DENIED = 100;

    private static final long PAUSE_MILLISECONDS = 20;

    /** So many retired files in a row are one file that is not ours and never goes. */
    private static final int MOST_TURNS = 1000;

    private FolderLock() {}

    /** Does the work while holding the lock of this name in the file's folder, which is made if need be. */
    public static synchronized <T> T holdingBeside(Path file, String lockName, Supplier<T> work) {
        try {
            Path lockFile = file.toAbsolutePath().resolveSibling(lockName);
            Path folder = Objects.requireNonNull(lockFile.toAbsolutePath().getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            for (int turn = 0; turn < MOST_TURNS; turn++) {
                try (FileChannel channel = open(lockFile)) {
                    lock(channel);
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
            throw new Refusal(lockFile, "it is in the way of writing to this folder; delete it");
        } catch (IOException failure) {
            throw WholeFile.unwritable(file, failure);
        }
    }

    private static void lock(FileChannel channel) {
        try {
            channel.lock();
        } catch (IOException unsupported) {
            // Some network drives have no locks. The work is done all the same, open to a race of a few moments.
        }
    }

    private static FileChannel open(Path lockFile) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                FileChannel channel = FileChannel.open(
                        lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
                openToTeam(lockFile);
                return channel;
            } catch (AccessDeniedException denied) {
                if (attempt == ATTEMPTS_WHILE_DENIED) {
                    throw denied;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLISECONDS));
            }
        }
    }

    /** In a shared folder, other users must be able to wait on this empty file. */
    private static void openToTeam(Path lockFile) {
        try {
            Files.setPosixFilePermissions(lockFile, PosixFilePermissions.fromString("rw-rw-rw-"));
        } catch (IOException | UnsupportedOperationException notOurs) {
            // It is another user's, or the file system has no such permissions.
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
