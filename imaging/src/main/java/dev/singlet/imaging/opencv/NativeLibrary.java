package dev.singlet.imaging.opencv;

import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;

/** Unpacks OpenCV's native library from its jar once, into the folder that the property {@code singlet.cache} names. */
final class NativeLibrary {
    private static final String NAME = System.mapLibraryName("opencv_java490");

    private NativeLibrary() {}

    static Path unpacked() {
        String home = System.getProperty("user.home");
        Path cache = Path.of(System.getProperty("singlet.cache", home + "/.cache/singlet"));
        try {
            return unpackInto(cache.resolve(platform()));
        } catch (IOException unwritableCache) {
            try {
                Path folder = Files.createTempDirectory("singlet");
                folder.toFile().deleteOnExit();
                Path library = unpackInto(folder);
                library.toFile().deleteOnExit();
                return library;
            } catch (IOException failure) {
                throw new Refusal(
                        cache, "cannot unpack OpenCV here; make this folder writable, with 100 MB free", failure);
            }
        }
    }

    private static Path unpackInto(Path folder) throws IOException {
        Path library = folder.resolve(NAME).toAbsolutePath();
        if (Files.isRegularFile(library)) {
            return library;
        }
        try (InputStream packed =
                NativeLibrary.class.getResourceAsStream("/nu/pattern/opencv/" + platform() + "/" + NAME)) {
            if (packed == null) {
                throw new Refusal("OpenCV has no build for " + platform() + "; use Linux, macOS or Windows on 64 bits");
            }
            Path partial = Files.createTempFile(Files.createDirectories(folder), NAME, ".part");
            try {
                Files.copy(packed, partial, StandardCopyOption.REPLACE_EXISTING);
                return Files.move(partial, library, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        }
    }

    private static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        String processor = System.getProperty("os.arch");
        return (system.startsWith("mac") ? "osx" : system.startsWith("windows") ? "windows" : system) + "/"
                + switch (processor) {
                    case "amd64" -> "x86_64";
                    case "aarch64" -> "ARMv8";
                    default -> processor;
                };
    }
}
