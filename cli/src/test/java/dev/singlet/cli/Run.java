package dev.singlet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.console.Console;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import picocli.CommandLine;

/** One run of the real command inside the test's own process, and what came of it. */
public record Run(int exitCode, String out, String err) {
    /** Runs {@code singlet} with these words, each by its {@code toString}, in an empty environment. */
    public static Run singlet(Object... words) {
        return singletWith(Map.of(), words);
    }

    /** The same, with these environment variables. */
    public static Run singletWith(Map<String, String> environment, Object... words) {
        return on(environment, console -> Main.run(texts(words), console));
    }

    /** Runs a subcommand that is none of Singlet's own. */
    public static Run of(Subcommand command, Object... words) {
        CommandLine commandLine = new CommandLine(command);
        Values.teach(commandLine);
        return on(Map.of(), console -> Main.run(commandLine, texts(words), console));
    }

    static String[] texts(Object... words) {
        return Arrays.stream(words).map(String::valueOf).toArray(String[]::new);
    }

    private static Run on(Map<String, String> environment, ToIntFunction<Console> program) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Console console = new Console(new PrintWriter(out), new PrintWriter(err), false, environment);
        int exitCode = program.applyAsInt(console);
        return new Run(exitCode, out.toString(), err.toString());
    }

    /** Asserts exit code 0. */
    public Run succeeded() {
        assertThat(exitCode).as("exit code after:%n%s%s", out, err).isZero();
        return this;
    }

    /** Asserts exit code 1, and an error that holds all of these and is no bug. */
    public Run failed(String... told) {
        return ended(1, told);
    }

    /** Asserts exit code 2, and an error that holds all of these. */
    public Run wrongUsage(String... told) {
        return ended(2, told);
    }

    /** Standard output, one JSON value a line. */
    public List<JsonNode> json() {
        return out.lines().map(Run::parsed).toList();
    }

    private Run ended(int expected, String... told) {
        assertThat(exitCode).as("exit code after:%n%s%s", out, err).isEqualTo(expected);
        assertThat(err).contains("error: ").doesNotContain("a bug in Singlet", "\tat ");
        Arrays.stream(told).forEach(words -> assertThat(err).contains(words));
        return this;
    }

    private static JsonNode parsed(String line) {
        try {
            return new ObjectMapper().readTree(line);
        } catch (JsonProcessingException notJson) {
            throw new AssertionError("not JSON: " + line, notJson);
        }
    }
}
