package dev.singlet.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Other programs, for the tests that need them. */
public final class Programs {
    /** Only a program that hangs takes this long. */
    public static final int PATIENCE_MINUTES = 5;

    private Programs() {}

    /** Skips the test if a program is not on the PATH; under CI, fails it. */
    public static void require(String... programs) {
        for (String program : programs) {
            boolean found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                    .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
            if ("true".equals(System.getenv("CI"))) {
                assertThat(found).as("%s is installed", program).isTrue();
            }
            assumeTrue(found, program + " is not installed");
        }
    }

    /** A command of these words, each by its {@code toString}. */
    public static ProcessBuilder command(Object... words) {
        return new ProcessBuilder(Run.texts(words));
    }

    /** Runs a command to its end. */
    public static Run run(ProcessBuilder command) throws IOException {
        return finish(command.start());
    }

    /** Waits for a process, and collects what it printed. */
    public static Run finish(Process process) throws IOException {
        process.getOutputStream().close();
        CompletableFuture<String> out = drained(process.getInputStream());
        CompletableFuture<String> err = drained(process.getErrorStream());
        try {
            process.onExit().orTimeout(PATIENCE_MINUTES, TimeUnit.MINUTES).join();
            return new Run(process.exitValue(), out.join(), err.join());
        } finally {
            process.destroyForcibly();
        }
    }

    private static CompletableFuture<String> drained(InputStream stream) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                },
                reading -> new Thread(reading).start());
    }
}
