package dev.singlet.cli.command;

import dev.singlet.cli.console.Console;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/**
 * A subcommand that does work. Put its example in {@code header} and what it does in {@code description}.
 *
 * <p>{@link QuietOption}, {@link JsonOption} and {@link ThreadsOption} take effect by being mixed in; the subcommand
 * need not look at them. A {@code Refusal} that it throws ends in one line and exit code 1.
 */
@Command(
        mixinStandardHelpOptions = true,
        versionProvider = Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        parameterListHeading = "%n")
public abstract class Subcommand {
    @Spec
    private @Nullable CommandSpec spec;

    /** Does the work. */
    protected abstract ExitCode run(Console console);

    /** Runs the subcommand under the shared options that it has mixed in. */
    public final ExitCode start(Console console) {
        if (mixin(QuietOption.class).map(QuietOption::isSet).orElse(false)) {
            console.beQuiet();
        }
        if (mixin(JsonOption.class).map(JsonOption::isSet).orElse(false)) {
            console.speakJson();
        }
        ExitCode ended =
                mixin(ThreadsOption.class).orElseGet(ThreadsOption::new).within(() -> run(console));
        console.requireDelivered();
        return ended;
    }

    /** What the user typed. */
    protected final ParseResult typed() {
        return spec().commandLine().getParseResult();
    }

    /** To be thrown for a command line that makes no sense, whatever is in the files: exit code 2. */
    protected final ParameterException wrongUsage(String causeAndWayOut) {
        return new ParameterException(spec().commandLine(), causeAndWayOut);
    }

    private <T> Optional<T> mixin(Class<T> type) {
        return mixinOf(spec(), type);
    }

    private static <T> Optional<T> mixinOf(CommandSpec holder, Class<T> type) {
        return type.isInstance(holder.userObject())
                ? Optional.of(type.cast(holder.userObject()))
                : holder.mixins().values().stream()
                        .flatMap(inner -> mixinOf(inner, type).stream())
                        .findFirst();
    }

    private CommandSpec spec() {
        return Objects.requireNonNull(spec, "picocli sets this before it parses");
    }
}
