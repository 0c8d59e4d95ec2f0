package dev.singlet.cli.console;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stream that remembers why it could not be written, which a {@code PrintWriter} over it would swallow. */
final class WatchedOutput extends FilterOutputStream {
    private volatile @Nullable String failure;

    WatchedOutput(OutputStream stream) {
        super(stream);
    }

    /** The system's words for the failure. A reader that has had enough and left, as {@code head} does, is none. */
    Optional<String> failure() {
        return Optional.ofNullable(failure)
                .filter(reason -> !reason.toLowerCase(Locale.ROOT).contains("pipe"));
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
        try {
            out.write(bytes, from, count);
        } catch (IOException refused) {
            failure = String.valueOf(refused.getMessage());
            throw refused;
        }
    }
}
