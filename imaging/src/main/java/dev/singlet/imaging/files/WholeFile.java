package dev.singlet.imaging.files;

import dev.singlet.imaging.files.codec.Damage;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file whole or not at all: under a hidden name beside it, then to the disk, then renamed into place. */
@Internal
public final class WholeFile {
    private static final String PREFIX = ".singlet-";
    private static final String SUFFIX = ".part";

    /** A part this old was left by a killed run; a younger one may be another machine's, with its clock off. */
    private static final Duration ABANDONED = Duration.ofDays(1);

    private static final Set<Path> SWEPT = ConcurrentHashMap.newKeySet();

    private WholeFile() {}

    /** What goes into a file. It may close the stream or leave it open. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream stream) throws IOException;
    }

    /**
     * Makes the file's folder if need be, and replaces a file that is there; a symbolic link is followed.
     *
     * @throws Refusal if it cannot be written or is a camera's original, in which case an older file is untouched
     */
    public static void write(Path file, Content content) {
        checkIsNoOriginal(file);
        write(file, true, content);
    }

    /** As {@link #write}, but a symbolic link is itself replaced: what it points to may be somebody's original. */
    static void writeOverLink(Path file, Content content) {
        write(file, false, content);
    }

    private static void write(Path file, boolean followLink, Content content) {
        checkIsNoFolder(file);
        try {
            replace(followLink && Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), content);
        } catch (IOException failure) {
            throw unwritable(file, failure);
        } catch (UncheckedIOException failure) {
            throw unwritable(file, Objects.requireNonNull(failure.getCause()));
        }
    }

    /** Refuses now, before long work, a place that {@link #write} would refuse. It leaves nothing behind. */
    public static void checkCanWrite(Path file) {
        checkIsNoFolder(file);
        checkIsNoOriginal(file);
        try {
            Path folder = (Files.exists(file) ? file.toRealPath() : file.toAbsolutePath()).getParent();
            while (folder != null && !Files.exists(folder)) {
                folder = folder.getParent();
            }
            if (folder == null) {
                throw new IOException("there is no such drive");
            }
            if (!Files.isDirectory(folder)) {
                throw new FileAlreadyExistsException(folder.toString());
            }
            Files.delete(Files.createTempFile(folder, PREFIX, SUFFIX));
        } catch (IOException failure) {
            throw unwritable(file, failure);
        }
    }

    private static void checkIsNoOriginal(Path file) {
        try {
            if (Files.exists(file) && CameraOriginals.isOne(file.toRealPath())) {
                throw new Refusal(file, "this is a camera's original, which is never replaced; choose another name");
            }
        } catch (IOException failure) {
            throw unwritable(file, failure);
        }
    }

    static void checkIsNoFolder(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new Refusal(file, "a folder or a device has this name; choose another");
        }
    }

    private static void replace(Path file, Content content) throws IOException {
        Path folder = Objects.requireNonNull(file.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        sweep(folder);
        Path part = partBeside(file);
        try (Leftovers.Held<FileChannel> held = Leftovers.file(
                part, () -> FileChannel.open(part, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE))) {
            try (FileChannel channel = held.thing()) {
                OutputStream stream = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16) {
                    @Override
                    public void close() throws IOException {
                        flush();
                    }
                };
                content.writeTo(stream);
                stream.flush();
                channel.force(false);
            }
            rename(part, file);
        }
    }

    /** The name owes nothing to the file's own, which may be too long to add to, or not spellable in this locale. */
    static Path partBeside(Path file) {
        return file.resolveSibling(
                PREFIX + Long.toHexString(ThreadLocalRandom.current().nextLong()) + SUFFIX);
    }

    static void rename(Path part, Path file) throws IOException {
        keepPermissions(file, part);
        Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
    }

    private static void keepPermissions(Path older, Path newer) {
        try {
            Files.setPosixFilePermissions(newer, Files.getPosixFilePermissions(older));
        } catch (IOException | UnsupportedOperationException none) {
            // There is no older file, or the drive has no permissions.
        }
    }

    private static void sweep(Path folder) {
        if (!SWEPT.add(folder)) {
            return;
        }
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                String name = String.valueOf(entry.getFileName());
                if (name.startsWith(PREFIX)
                        && name.endsWith(SUFFIX)
                        && Files.getLastModifiedTime(entry)
                                .toInstant()
                                .isBefore(Instant.now().minus(ABANDONED))) {
                    Leftovers.delete(entry);
                }
            }
        } catch (IOException | DirectoryIteratorException failure) {
            // Tidying is a courtesy; the write reports what is wrong with the folder.
        }
    }

    static Refusal unwritable(Path file, IOException failure) {
        String reason = Damage.reason(failure);
        String message;
        if (failure instanceof AccessDeniedException) {
            message = "no permission to write here; choose another folder";
        } else if (failure instanceof FileAlreadyExistsException) {
            message = "a file stands where its folder should be; choose another folder";
        } else if (reason.contains("space") || reason.contains("quota")) {
            message = "the disk is full, so nothing was written; free some space or choose another folder";
        } else {
            message = "cannot be written (" + reason + "); choose another folder or name";
        }
        return new Refusal(file, message, failure);
    }
}
