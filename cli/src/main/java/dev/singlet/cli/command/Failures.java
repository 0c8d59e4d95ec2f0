package dev.singlet.cli.command;

import dev.singlet.cli.console.Console;
import dev.singlet.imaging.run.Refusal;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionException;

/** Turns whatever was thrown into one line for the user. */
public final class Failures {
    private Failures() {}

    /** Prints the line, and after it the stack trace if {@code SINGLET_DEBUG} is set. */
    public static void report(Throwable failure, Console console) {
        console.error(describe(failure));
        trace(failure, console);
    }

    /** Prints the stack trace if {@code SINGLET_DEBUG} is set. */
    public static void trace(Throwable failure, Console console) {
        if (console.environment("SINGLET_DEBUG").isPresent()) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            console.explain(trace.toString().stripTrailing());
        }
    }

    /** The cause and the way out. */
    public static String describe(Throwable failure) {
        if (failure instanceof Refusal) {
            return String.valueOf(failure.getMessage());
        }
        if (failure instanceof OutOfMemoryError) {
            return Memory.ranOut();
        }
        if (failure instanceof UncheckedIOException unchecked) {
            return "cannot read or write a file (" + unchecked.getCause() + "); check the disk and your permissions";
        }
        return "this is a bug in Singlet (" + failure + "); please report it, with the output of SINGLET_DEBUG=1";
    }

    /** What a task on another thread threw, to be thrown on; an {@link Error} is thrown from here. */
    public static RuntimeException unwrapped(CompletionException wrapped) {
        if (wrapped.getCause() instanceof Error error) {
            throw error;
        }
        return wrapped.getCause() instanceof RuntimeException thrown ? thrown : wrapped;
    }
}
