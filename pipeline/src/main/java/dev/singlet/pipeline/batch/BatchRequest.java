package dev.singlet.pipeline.batch;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.sensor.SensorFrames;
import java.nio.file.Path;
import java.util.List;

/**
 * Which photos a {@link Batch} takes, and where and how it writes their results.
 *
 * @param inputs files, or folders of them
 * @param layout what the user says of the samples of bare frames
 * @param recursive whether sub-folders are taken too
 * @param force whether to redo what is finished, and replace files that Singlet did not make from these photos
 */
public record BatchRequest(
        List<Path> inputs,
        Path out,
        Format format,
        Encoding encoding,
        SampleLayout layout,
        boolean recursive,
        boolean force) {
    public BatchRequest {
        inputs = List.copyOf(inputs);
    }

    /** One of the photos, as the batch reads it for a treatment with this {@link Treatment#layout}. */
    public Photo read(Path photo, SampleLayout remembered) {
        return SensorFrames.read(photo, encoding, layout, remembered);
    }
}
