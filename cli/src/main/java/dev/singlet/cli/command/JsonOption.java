package dev.singlet.cli.command;

import picocli.CommandLine.Option;

/** {@code --json}, for a {@link Subcommand} to mix in. */
public final class JsonOption {
    @Option(names = "--json", description = "Print each result as a line of JSON.")
    private boolean set;

    boolean isSet() {
        return set;
    }
}
