package dev.singlet.pipeline.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * One photo, and where its results go.
 *
 * @param notes what the user should know about the choice of names
 */
public record Job(Path input, Path output, List<Path> companions, List<String> notes) {
    /** All that is written. The result itself comes last, since it is what says that the photo is finished. */
    List<Path> results() {
        return Stream.concat(companions.stream(), Stream.of(output)).toList();
    }
}
