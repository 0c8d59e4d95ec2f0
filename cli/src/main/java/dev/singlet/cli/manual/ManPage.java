package dev.singlet.cli.manual;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** The help of every command as one page of roff. */
final class ManPage {
    private final StringBuilder page = new StringBuilder();

    private ManPage() {}

    static String of(CommandLine root, String version) {
        ManPage manual = new ManPage();
        UsageMessageSpec usage = root.getCommandSpec().usageMessage();
        manual.request(".TH SINGLET 1 \"\" \"Singlet " + version + "\" \"User Commands\"");
        manual.request(".SH NAME");
        manual.text("singlet - " + usage.description()[0]);
        manual.request(".SH SYNOPSIS");
        manual.command(root);
        manual.request(".SH COMMANDS");
        manual.subcommands(root);
        manual.list("EXIT STATUS", usage.exitCodeList());
        manual.list(
                "ENVIRONMENT",
                UsageMessageSpec.keyValuesMap(
                        "JAVA_HOME:The Java to run on, 17 or newer.",
                        "SINGLET_JAVA_OPTS:Options for Java, such as -Xmx16g for more memory.",
                        "SINGLET_PROFILES:Shared folders in which to look for profiles by name.",
                        "SINGLET_DEBUG:If set, a stack trace follows each error."));
        return manual.page.toString();
    }

    private void subcommands(CommandLine parent) {
        for (CommandLine command : parent.getSubcommands().values()) {
            if (!command.getCommandSpec().helpCommand()) {
                request(".SS " + command.getCommandSpec().qualifiedName());
                command(command);
                subcommands(command);
            }
        }
    }

    private void command(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        CommandLine.Help help = new CommandLine.Help(spec, CommandLine.Help.defaultColorScheme(Ansi.OFF));
        text(help.synopsis(0));
        request(".PP");
        text(String.join("\n", spec.usageMessage().description()).formatted());
        request(".PP");
        request(".nf");
        text(help.header());
        request(".fi");
        for (ArgSpec argument : spec.args()) {
            boolean everywhere = argument instanceof OptionSpec option && (option.usageHelp() || option.versionHelp());
            if (!argument.hidden() && !(everywhere && spec.parent() != null)) {
                item(label(argument), String.join(" ", argument.description()));
            }
        }
    }

    private static String label(ArgSpec argument) {
        return argument instanceof OptionSpec option
                ? String.join(", ", option.names()) + (option.arity().max() == 0 ? "" : " " + option.paramLabel())
                : argument.paramLabel();
    }

    private void list(String heading, Map<String, String> items) {
        request(".SH " + heading);
        items.forEach(this::item);
    }

    private void item(String label, String description) {
        request(".TP");
        request("\\fB" + escaped(label) + "\\fR");
        text(description);
    }

    private void request(String line) {
        page.append(line).append('\n');
    }

    /** The invisible character in front keeps a line that starts with a full stop from being read as a request. */
    private void text(String lines) {
        lines.stripTrailing().lines().forEach(line -> request("\\&" + escaped(line)));
    }

    private static String escaped(String text) {
        return text.codePoints()
                .mapToObj(character -> switch (character) {
                    case '\\' -> "\\e";
                    case '-' -> "\\-";
                    default ->
                        character < 128
                                ? Character.toString(character)
                                : String.format(Locale.ROOT, "\\[u%04X]", character);
                })
                .collect(Collectors.joining());
    }
}
