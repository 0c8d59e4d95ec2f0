package dev.singlet.cli.installation;

import static dev.singlet.cli.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.cli.Programs;
import dev.singlet.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When {@code ./singlet} builds: the real script in a toy tree, with a stand-in for Maven that counts its runs. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    private static final String MAVEN = """
            #!/bin/sh
            echo "$*" >>../builds
            echo chatter
            sleep 0.2
            [ ! -f cli/src/main/Broken.java ] || { echo 'Broken.java:1: ; expected'; exit 1; }
            mkdir -p target/launcher/new/bin
            printf '#!/bin/sh\\necho "$PWD|$1"; exit $2\\n' >target/launcher/new/bin/singlet
            chmod +x target/launcher/new/bin/singlet
            """;

    private Path folder;
    private Path tree;
    private Path source;

    @BeforeEach
    void checkOut(@TempDir Path temporary) throws IOException {
        folder = temporary.toRealPath();
        tree = folder.resolve("my sources");
        Files.createDirectories(tree.resolve("cli/src/dist"));
        source = Files.createFile(
                Files.createDirectory(tree.resolve("cli/src/main")).resolve("Main.java"));
        Files.createFile(tree.resolve("pom.xml"));
        Files.createFile(tree.resolve("cli/pom.xml"));
        Files.copy(Path.of("../singlet"), tree.resolve("singlet"), StandardCopyOption.COPY_ATTRIBUTES);
        Path bin = Files.createDirectory(folder.resolve("bin"));
        Files.createSymbolicLink(bin.resolve("singlet"), Path.of("../my sources/singlet"));
        assertThat(Files.writeString(bin.resolve("mvn"), MAVEN).toFile().setExecutable(true))
                .isTrue();
    }

    @Test
    void buildsOnceAndInSilenceWhenTwoStartAtOnce() throws IOException {
        Process other = launch(0).start();

        assertThat(run(launch(2))).isEqualTo(new Run(2, folder + "|two words\n", ""));
        assertThat(Programs.finish(other)).isEqualTo(new Run(0, folder + "|two words\n", ""));
        assertThat(folder.resolve("builds")).content().hasLineCount(1).contains("-Dquick");
    }

    @Test
    void buildsAgainOnlyWhenASourceIsChangedOrDeleted() throws IOException {
        assertThat(buildsAfterLaunch()).isEqualTo(1);
        assertThat(buildsAfterLaunch()).isEqualTo(1);
        Files.writeString(source, "edited");
        assertThat(buildsAfterLaunch()).isEqualTo(2);
        Files.delete(source);
        assertThat(buildsAfterLaunch()).isEqualTo(3);
    }

    @Test
    void aFailedBuildIsShownAndTheOldOneIsNotRun() throws IOException {
        buildsAfterLaunch();
        Files.createFile(source.resolveSibling("Broken.java"));

        assertThat(run(launch(0)).failed("; expected", "the build failed").out())
                .isEmpty();
    }

    @Test
    void isNotHeldUpByTheLockOfAKilledBuild() throws IOException {
        Process gone = Programs.command("true").start();
        Programs.finish(gone);
        Files.writeString(
                Files.createDirectories(tree.resolve("target/launcher")).resolve("lock"), gone.pid() + "\n");

        assertThat(buildsAfterLaunch()).isEqualTo(1);
    }

    /** Afterwards, all files are equally old, so that the next change shows on a file system with a coarse clock. */
    private int buildsAfterLaunch() throws IOException {
        run(launch(0)).succeeded();
        try (Stream<Path> files = Files.walk(tree)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, FileTime.fromMillis(0));
            }
        }
        return Files.readAllLines(folder.resolve("builds")).size();
    }

    private ProcessBuilder launch(int exitCode) {
        ProcessBuilder command = Programs.command(folder.resolve("bin/singlet"), "two words", exitCode)
                .directory(folder.toFile());
        command.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
        return command;
    }
}
