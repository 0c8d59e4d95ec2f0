package dev.singlet.pipeline.batch;

import dev.singlet.imaging.run.Refusal;
import java.io.UncheckedIOException;

/** Turns whatever was thrown into one line for the user. */
public final class Problems {
    private Problems() {}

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
}
