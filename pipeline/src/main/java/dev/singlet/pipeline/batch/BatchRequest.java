package dev.singlet.pipeline.batch;

import dev.singlet.imaging.files.Encoding;
import java.nio.file.Path;
import java.util.List;

/**
 * Which photos a {@link Batch} takes, and where and how it writes their results.
 *
 * @param inputs files, or folders of them
 * @param recursive whether sub-folders are taken too
 * @param force whether to redo what is finished, and replace files that Singlet did not make from these photos
 */
public record BatchRequest(
        List<Path> inputs, Path out, Format format, Encoding encoding, boolean recursive, boolean force) {
    public BatchRequest {
        inputs = List.copyOf(inputs);
    }
}
