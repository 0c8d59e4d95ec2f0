package dev.singlet.imaging.opencv;

import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/** Unpacks OpenCV's native library from its jar once, into the folder that the property {@code singlet.cache} names. */
final class NativeLibrary {
    private static final String NAME = System.mapLibraryName("opencv_java490");

    /** Small enough to stay in the processor's cache between being read and being summed. */
    private static final int CHUNK_BYTES = 1 << 18;

    private NativeLibrary() {}

    static void load() {
        String home = System.getProperty("user.home");
        load(Platform.current(), Path.of(System.getProperty("singlet.cache", home + "/.cache/singlet")));
    }

    static void load(Platform platform, Path cache) {
        URL packed = NativeLibrary.class.getResource("/nu/pattern/opencv/" + platform.folder() + "/" + NAME);
        if (packed == null) {
            throw new Refusal(platform.lacksLibrary());
        }
        try {
            System.load(unpacked(packed, cache.resolve(platform.folder())).toString());
        } catch (UnsatisfiedLinkError rejected) {
            throw new Refusal(platform.rejectsLibrary(String.valueOf(rejected.getMessage())));
        }
    }

    static Path unpacked(URL packed, Path cache) {
        try {
            return unpackInto(packed, cache);
        } catch (IOException unwritableCache) {
            try {
                Path folder = Files.createTempDirectory("singlet");
                folder.toFile().deleteOnExit();
                Path library = unpackInto(packed, folder);
                library.toFile().deleteOnExit();
                return library;
            } catch (IOException failure) {
                throw new Refusal(
                        cache, "cannot unpack OpenCV here; make this folder writable, with 100 MB free", failure);
            }
        }
    }

    private static Path unpackInto(URL packed, Path folder) throws IOException {
        Path library = folder.resolve(NAME).toAbsolutePath();
        // Loading a library that is cut short or damaged would crash Java.
        if (Files.isRegularFile(library) && checksum(library) == checksum(packed)) {
            return library;
        }
        try (InputStream stream = packed.openStream()) {
            Path partial = Files.createTempFile(Files.createDirectories(folder), NAME, ".part");
            try {
                Files.copy(stream, partial, StandardCopyOption.REPLACE_EXISTING);
                return Files.move(partial, library, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        }
    }

    private static long checksum(Path file) throws IOException {
        CRC32 sum = new CRC32();
        ByteBuffer chunk = ByteBuffer.allocateDirect(CHUNK_BYTES);
        try (FileChannel channel = FileChannel.open(file)) {
            while (channel.read(chunk.clear()) >= 0) {
                sum.update(chunk.flip());
            }
        }
        return sum.getValue();
    }

    /** A jar lists its entries' sums; an application that repacks its libraries may not. */
    private static long checksum(URL packed) throws IOException {
        if (packed.openConnection() instanceof JarURLConnection jar) {
            return jar.getJarEntry().getCrc();
        }
        try (CheckedInputStream stream = new CheckedInputStream(packed.openStream(), new CRC32())) {
            stream.transferTo(OutputStream.nullOutputStream());
            return stream.getChecksum().getValue();
        }
    }
}
