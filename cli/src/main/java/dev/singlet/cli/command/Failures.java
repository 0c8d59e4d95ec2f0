package dev.singlet.cli.command;

import dev.singlet.cli.console.Console;
import dev.singlet.pipeline.batch.Problems;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.CompletionException;

/** Prints whatever was thrown as one line. */
public final class Failures {
    private Failures() {}

    /** Prints the line, and after it the stack trace if {@code SINGLET_DEBUG} is set. */
    public static void report(Throwable failure, Console console) {
        console.error(Problems.describe(failure));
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

    /** What a task on another thread threw, to be thrown on; an {@link Error} is thrown from here. */
    public static RuntimeException unwrapped(CompletionException wrapped) {
        if (wrapped.getCause() instanceof Error error) {
            throw error;
        }
        return wrapped.getCause() instanceof RuntimeException thrown ? thrown : wrapped;
    }
}
