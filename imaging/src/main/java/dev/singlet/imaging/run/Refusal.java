package dev.singlet.imaging.run;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Input that cannot be used. The message is one line for the user: the cause, then the way out. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean namesFile;

    /** A refusal by code that does not know which file its input came from; see {@link #about}. */
    public Refusal(String causeAndWayOut) {
        super(causeAndWayOut);
        namesFile = false;
    }

    public Refusal(Path file, String causeAndWayOut) {
        this(file, causeAndWayOut, null);
    }

    public Refusal(Path file, String causeAndWayOut, @Nullable Throwable cause) {
        super(file + ": " + causeAndWayOut, cause);
        namesFile = true;
    }

    /** This refusal with the file's name in front, unless it already names a file. */
    public Refusal about(Path file) {
        return namesFile ? this : new Refusal(file, String.valueOf(getMessage()), this);
    }
}
