package dev.singlet.cli;

import dev.singlet.cli.command.Values;
import dev.singlet.cli.demo.DemoCommand;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.UsageMessageSpec;

/** All commands and their options: what parses a command line, and what the man page and completion are made from. */
public final class CommandTree {
    private CommandTree() {}

    /** A fresh tree; it keeps the values that it parses, so it serves one run. */
    public static CommandLine build() {
        return of(RootCommand.SUBCOMMANDS);
    }

    /** Only the branch that these words name, if they name one: reading all commands' options slows each start. */
    static CommandLine buildFor(String[] args) {
        List<Class<?>> named = RootCommand.SUBCOMMANDS.stream()
                .filter(type -> {
                    Command command = type.getAnnotation(Command.class);
                    return args.length > 0 && command.name().equals(args[0]) && !command.helpCommand();
                })
                .toList();
        return named.isEmpty() ? build() : of(named);
    }

    private static CommandLine of(List<Class<?>> subcommands) {
        CommandLine root = new CommandLine(new RootCommand());
        // Only a command line that is made by itself has its model transformer applied.
        subcommands.forEach(type ->
                root.addSubcommand(new CommandLine(type == DemoCommand.class ? new DemoCommand(Main::run) : type)));
        // A photo may well be called @home.jpg.
        root.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
        Values.teach(root);
        listByDescription(root);
        return root;
    }

    /** A subcommand's header is its example, so the list of commands shows the start of its description instead. */
    private static void listByDescription(CommandLine command) {
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, help -> {
            Map<String, String> summaries = new LinkedHashMap<>();
            help.subcommands().forEach((name, subcommand) -> {
                UsageMessageSpec usage = subcommand.commandSpec().usageMessage();
                String[] lines = subcommand.commandSpec().helpCommand() ? usage.header() : usage.description();
                summaries.put(name, lines.length == 0 ? "" : lines[0]);
            });
            return help.createTextTable(summaries).toString();
        });
        command.getSubcommands().values().forEach(CommandTree::listByDescription);
    }
}
