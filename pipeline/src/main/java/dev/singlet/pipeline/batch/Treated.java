package dev.singlet.pipeline.batch;

import dev.singlet.imaging.photo.Photo;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What a {@link Treatment} made of one photo.
 *
 * @param notes warnings for the user, without the file's name
 * @param details what was chosen for this photo, such as its aperture; stored in the result and printed as JSON
 * @param companions one for each of {@link Treatment#companions}, in that order
 * @param unchanged whether the photo is handed back as it came; the batch's closing lines name those
 */
public record Treated(
        Photo photo, List<String> notes, Map<String, String> details, List<Companion> companions, boolean unchanged) {
    public Treated(Photo photo, List<String> notes, Map<String, String> details, List<Companion> companions) {
        this(photo, notes, details, companions, false);
    }

    /** A further file beside the result. */
    @FunctionalInterface
    public interface Companion {
        /** Writes it whole or not at all, under a passing name with no telling ending; a picture stores the record. */
        void write(Path file, String record);
    }
}
