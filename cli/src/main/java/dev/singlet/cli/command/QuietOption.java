package dev.singlet.cli.command;

import picocli.CommandLine.Option;

/** {@code --quiet}, for a {@link Subcommand} to mix in. */
public final class QuietOption {
    @Option(
            names = {"-q", "--quiet"},
            description = "Print only warnings and errors.")
    private boolean set;

    boolean isSet() {
        return set;
    }
}
