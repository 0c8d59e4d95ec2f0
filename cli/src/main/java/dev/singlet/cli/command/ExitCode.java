package dev.singlet.cli.command;

/** How a command ended. Scripts rely on the numbers. */
public enum ExitCode {
    DONE(0),
    FAILED(1),
    WRONG_USAGE(2);

    private final int number;

    ExitCode(int number) {
        this.number = number;
    }

    public int number() {
        return number;
    }
}
