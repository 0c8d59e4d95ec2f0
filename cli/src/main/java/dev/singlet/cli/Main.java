package dev.singlet.cli;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.Failures;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.console.Console;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.UsageMessageSpec;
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
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            console.close();
            ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        }));
        System.exit(run(args, console));
    }

    /** Runs one command line and returns its exit code. Whatever goes wrong is told on the console, not thrown. */
    public static int run(String[] args, Console console) {
        try {
            return execute(commandLine(console).parseArgs(args), console).number();
        } catch (ParameterException wrongUsage) {
            explain(wrongUsage, console);
            return ExitCode.WRONG_USAGE.number();
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            Failures.report(failure, console);
            return ExitCode.FAILED.number();
        }
    }

    static CommandLine commandLine(Console console) {
        CommandLine commandLine = new CommandLine(new RootCommand())
                .setOut(console.out())
                .setColorScheme(CommandLine.Help.defaultColorScheme(console.isTerminal() ? Ansi.AUTO : Ansi.OFF))
                // A photo may well be called @home.jpg.
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true);
        Values.teach(commandLine);
        listByDescription(commandLine);
        return commandLine;
    }

    /** A subcommand's header is its example, so the list of commands shows the start of its description instead. */
    private static void listByDescription(CommandLine commandLine) {
        commandLine.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, help -> {
            Map<String, String> summaries = new LinkedHashMap<>();
            help.subcommands().forEach((name, subcommand) -> {
                UsageMessageSpec usage = subcommand.commandSpec().usageMessage();
                String[] lines = subcommand.commandSpec().helpCommand() ? usage.header() : usage.description();
                summaries.put(name, lines.length == 0 ? "" : lines[0]);
            });
            return help.createTextTable(summaries).toString();
        });
        commandLine.getSubcommands().values().forEach(Main::listByDescription);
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
