package dev.singlet.profiles.export;

import dev.singlet.imaging.files.WholeFile;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * A profile in another program's format.
 *
 * @param notes what had to be assumed or left out, one sentence each
 */
public record Export(WholeFile.Content content, List<String> notes) {
    static Export ofText(String text, List<String> notes) {
        return new Export(stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)), List.copyOf(notes));
    }
}
