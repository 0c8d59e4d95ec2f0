package dev.singlet.profiles.optics;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** The glass table and the prescriptions that ship inside this module. */
final class Resources {
    private Resources() {}

    static Optional<String> text(String name) {
        try (InputStream stream = Resources.class.getResourceAsStream("/prescriptions/" + name)) {
            return stream == null
                    ? Optional.empty()
                    : Optional.of(new String(stream.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
