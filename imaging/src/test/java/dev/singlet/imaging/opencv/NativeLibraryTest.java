package dev.singlet.imaging.opencv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NativeLibraryTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLibraryThatIsCutShortOrDamagedIsUnpackedAgainAndASoundOneIsNot(boolean inJar) throws IOException {
        byte[] sound = new byte[700_000];
        new Random(1).nextBytes(sound);
        URL packed = inJar
                ? inJar(sound)
                : Files.write(folder.resolve("packed"), sound).toUri().toURL();
        Path cache = folder.resolve("cache");
        Path library = NativeLibrary.unpacked(packed, cache);
        byte[] withHole = sound.clone();
        Arrays.fill(withHole, 600_000, 604_096, (byte) 0);

        for (byte[] damaged : new byte[][] {new byte[0], Arrays.copyOf(sound, 300_000), withHole}) {
            Files.write(library, damaged);
            assertThat(Files.readAllBytes(NativeLibrary.unpacked(packed, cache)))
                    .isEqualTo(sound);
        }

        Files.setLastModifiedTime(library, FileTime.fromMillis(0));
        assertThat(Files.getLastModifiedTime(NativeLibrary.unpacked(packed, cache)))
                .isEqualTo(FileTime.fromMillis(0));
    }

    private URL inJar(byte[] content) throws IOException {
        Path jar = folder.resolve("packed.jar");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            zip.putNextEntry(new ZipEntry("library"));
            zip.write(content);
        }
        return URI.create("jar:" + jar.toUri() + "!/library").toURL();
    }

    @ParameterizedTest
    @CsvSource({"Windows 11, aarch64, the windows-x64 download", "FreeBSD, amd64, no OpenCV for FreeBSD"})
    void aPlatformWithNoLibraryIsToldSo(String system, String processor, String told) {
        assertThatThrownBy(() -> NativeLibrary.load(new Platform(system, "1", processor, false), folder))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(told);
    }

    /** The library for another processor is one that this system really does not load. */
    @Test
    @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
    void aLibraryThatTheSystemRejectsIsNoBug() {
        assertThatThrownBy(() -> NativeLibrary.load(new Platform("Linux", "6", "aarch64", true), folder))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("musl");
    }

    @ParameterizedTest
    @CsvSource({
        "Mac OS X, 12.7.1, update to macOS 13",
        "Mac OS X, 10.16, update to macOS 13",
        "Mac OS X, 14.1, (the reason)",
        "Windows 10, 10.0, Media Feature Pack"
    })
    void aRejectionNamesItsLikelyCause(String system, String version, String told) {
        assertThat(new Platform(system, version, "amd64", false).rejectsLibrary("the reason"))
                .contains(told);
    }
}
