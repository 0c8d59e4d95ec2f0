package dev.singlet.cli.view;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.singlet.imaging.files.WholeFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.nio.charset.StandardCharsets;

/** The answer to a request. */
record Reply(int status, String type, byte[] body, String contentPolicy) {
    /** Only this server's own files run or load, and no other page may frame them. */
    private static final String OWN_FILES =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static final String NO_SCRIPT =
            "default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox";

    static final ObjectMapper JSON = new ObjectMapper();

    static Reply of(String type, byte[] body) {
        return new Reply(HttpURLConnection.HTTP_OK, type, body, OWN_FILES);
    }

    static Reply json(Object value) {
        try {
            return of("application/json", JSON.writeValueAsBytes(value));
        } catch (JsonProcessingException unwritable) {
            throw new IllegalArgumentException(unwritable);
        }
    }

    /** A file that is made as it is written. */
    static Reply of(String type, WholeFile.Content content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            content.writeTo(bytes);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return of(type, bytes.toByteArray());
    }

    /** A page that holds its own styles and pictures, and may run nothing. */
    static Reply document(String html) {
        return new Reply(
                HttpURLConnection.HTTP_OK,
                "text/html; charset=utf-8",
                html.getBytes(StandardCharsets.UTF_8),
                NO_SCRIPT);
    }

    /** One line for the user: the cause, and the way out. */
    static Reply failure(int status, String line) {
        return new Reply(status, "text/plain; charset=utf-8", line.getBytes(StandardCharsets.UTF_8), OWN_FILES);
    }
}
