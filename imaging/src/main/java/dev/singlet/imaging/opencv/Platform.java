package dev.singlet.imaging.opencv;

import java.io.File;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;

/**
 * The system that Java runs on, and what to tell its user if OpenCV does not run there.
 *
 * @param musl whether it is a Linux whose C library is musl
 */
record Platform(String system, String version, String processor, boolean musl) {
    /** The oldest that OpenCV's library was built for. */
    private static final int OLDEST_MACOS = 13;

    static Platform current() {
        return new Platform(
                System.getProperty("os.name"),
                System.getProperty("os.version"),
                System.getProperty("os.arch"),
                Arrays.stream(Objects.requireNonNullElse(new File("/lib").list(), new String[0]))
                        .anyMatch(name -> name.startsWith("ld-musl-")));
    }

    /** The folder of its library in OpenCV's jar. */
    String folder() {
        return (isMac() ? "osx" : isWindows() ? "windows" : system.toLowerCase(Locale.ROOT)) + "/"
                + switch (processor) {
                    case "amd64" -> "x86_64";
                    case "aarch64" -> "ARMv8";
                    default -> processor;
                };
    }

    /** For when the jar holds no library in {@link #folder}. */
    String lacksLibrary() {
        if (isWindows()) {
            return "OpenCV, which Singlet needs, has no build for Windows on " + processor
                    + "; use the windows-x64 download, which Windows 11 on ARM runs too";
        }
        return "this Singlet holds no OpenCV for " + system + " on " + processor
                + "; there are downloads for Linux and macOS on x64 and arm64, and for Windows on x64";
    }

    /** For when the system will not load the library, and gives this reason. */
    String rejectsLibrary(String reason) {
        if (musl) {
            return "OpenCV, which Singlet needs, has no build for a Linux with musl, such as Alpine; use one with glibc";
        }
        if (isMac() && version.matches("\\d{1,4}(\\..*)?") && majorVersion() < OLDEST_MACOS) {
            return "OpenCV, which Singlet needs, does not run on macOS " + version + "; update to macOS " + OLDEST_MACOS
                    + " or newer";
        }
        return "this system cannot load OpenCV, which Singlet needs (" + reason + "); "
                + (isWindows()
                        ? "on an N edition of Windows, install the Media Feature Pack"
                        : "install what it names, or set XDG_CACHE_HOME to a folder that programs may run from");
    }

    private int majorVersion() {
        return Integer.parseInt(version.split("\\.", -1)[0]);
    }

    private boolean isMac() {
        return system.startsWith("Mac");
    }

    private boolean isWindows() {
        return system.startsWith("Windows");
    }
}
