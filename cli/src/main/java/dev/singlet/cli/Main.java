package dev.singlet.cli;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.Failures;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Starts the singlet command. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        // Singlet speaks English, and scripts read its numbers: always a decimal point.
        Locale.setDefault(Locale.ROOT);
        Console console = Console.system();
        console.environment("XDG_CACHE_HOME")
                .or(() -> console.environment("LOCALAPPDATA"))
                .ifPresent(caches -> System.setProperty("singlet.cache", caches + "/singlet"));
        Runtime.getRuntime().addShutdownHook(new Thread(console::close));
        Optional<ClassArchive> archive = ClassArchive.named();
        if (archive.isPresent() && List.of(args).equals(List.of(ClassArchive.OPTION))) {
            System.exit(make(archive.get(), console).number());
        }
        int exitCode = run(args, console);
        if (exitCode == ExitCode.DONE.number() && ClassArchive.serves(List.of(args))) {
            archive.ifPresent(ClassArchive::makeAfterwards);
        }
        System.exit(exitCode);
    }

    private static ExitCode make(ClassArchive archive, Console console) {
        try {
            archive.make();
            return ExitCode.DONE;
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            Failures.report(failure, console);
            return ExitCode.FAILED;
        }
    }

    /** Runs one command line and returns its exit code. Whatever goes wrong is told on the console, not thrown. */
    public static int run(String[] args, Console console) {
        return run(CommandTree.buildFor(args), args, console);
    }

    static int run(CommandLine commands, String[] args, Console console) {
        try {
            commands.setOut(console.out())
                    .setColorScheme(CommandLine.Help.defaultColorScheme(console.isTerminal() ? Ansi.AUTO : Ansi.OFF));
            return execute(commands.parseArgs(args), console).number();
        } catch (ParameterException wrongUsage) {
            explain(wrongUsage, console);
            return ExitCode.WRONG_USAGE.number();
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            Failures.report(failure, console);
            return ExitCode.FAILED.number();
        }
    }

    private static ExitCode execute(ParseResult parsed, Console console) {
        if (CommandLine.printHelpIfRequested(parsed)) {
            return ExitCode.DONE;
        }
        CommandLine chosen =
                parsed.asCommandLineList().get(parsed.asCommandLineList().size() - 1);
        if (chosen.getCommand() instanceof Subcommand subcommand) {
            return subcommand.start(console);
        }
        console.explain(chosen.getUsageMessage().stripTrailing());
        return ExitCode.WRONG_USAGE;
    }

    private static void explain(ParameterException wrongUsage, Console console) {
        console.error(String.valueOf(wrongUsage.getMessage()).replaceFirst("^Error: ", ""));
        if (wrongUsage instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            console.explain("Did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?");
        }
        console.explain("See '" + wrongUsage.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    }
}
