package dev.singlet.cli.installation;

import dev.singlet.cli.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The archive that the build made, unpacked beside itself under a name with a space in it. */
final class Unpacked {
    static final String ARCHIVE = "singlet.archive";

    static final Path HOME = unpack(Path.of(System.getProperty(ARCHIVE)));

    private Unpacked() {}

    /** Its {@code bin/singlet} with these words, to be run in a folder. */
    static ProcessBuilder singletIn(Path folder, Object... words) {
        return programIn(
                folder,
                Stream.concat(Stream.of(HOME.resolve("bin/singlet")), Stream.of(words))
                        .toArray());
    }

    /** A shell script that finds {@code singlet} on its PATH. */
    static ProcessBuilder scriptIn(Path folder, String script) {
        return programIn(folder, "sh", "-ec", script);
    }

    private static ProcessBuilder programIn(Path folder, Object... words) {
        ProcessBuilder command = Programs.command(words).directory(folder.toFile());
        command.environment().merge("PATH", HOME.resolve("bin").toString(), (rest, bin) -> bin + ":" + rest);
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        // Java announces these on standard error.
        command.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        return command;
    }

    private static Path unpack(Path archive) {
        try {
            Path home = archive.resolveSibling("unpacked here");
            Programs.run(Programs.command("rm", "-rf", home)).succeeded();
            Files.createDirectory(home);
            Programs.run(Programs.command("tar", "-xzf", archive, "--strip-components=1", "-C", home))
                    .succeeded();
            // As ./singlet does; no run then leaves a process behind to make the archive of classes.
            Files.createDirectory(home.resolve("cache"));
            ProcessBuilder share = Programs.command(home.resolve("bin/singlet"), "--share-classes");
            share.environment().put("JAVA_HOME", System.getProperty("java.home"));
            Programs.run(share).succeeded();
            return home;
        } catch (IOException failure) {
            throw new AssertionError(failure);
        }
    }
}
