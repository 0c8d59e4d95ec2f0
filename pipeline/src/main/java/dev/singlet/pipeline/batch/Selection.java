package dev.singlet.pipeline.batch;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Refusal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The photos that a {@link Batch} with some options would take, for a command that shows them first.
 *
 * @param leftOut a line for each file or folder that it would not
 */
public record Selection(List<Entry> photos, List<String> leftOut) {
    /** A photo, with the sub-folders between it and the folder that was named. */
    public record Entry(Path file, Path below) {
        public String name() {
            return below.resolve(Names.of(file)).toString();
        }
    }

    /** Refuses options that name no photo. */
    public static Selection of(BatchRequest request) {
        PhotoSearch.Result found = PhotoSearch.among(request.inputs(), request.recursive(), Optional.of(request.out()));
        List<String> leftOut = new ArrayList<>();
        for (Outcome outcome : found.settled()) {
            if (outcome instanceof Outcome.Failed failed) {
                if (found.photos().isEmpty() && failed.cause() instanceof Refusal refusal) {
                    throw refusal;
                }
                leftOut.add(Problems.describe(failed.cause()));
            } else if (outcome instanceof Outcome.Ignored ignored) {
                leftOut.add(ignored.input() + ": left out: " + ignored.reason());
            }
        }
        if (found.photos().isEmpty()) {
            throw Batch.noPhoto();
        }
        return new Selection(
                found.photos().stream()
                        .map(photo -> new Entry(photo.file(), photo.below()))
                        .toList(),
                leftOut);
    }

    /** The commands that a photo has been through, in order. */
    public static List<String> historyOf(Photo photo) {
        return photo.metadata()
                .annotations()
                .record()
                .map(Provenance::commandsIn)
                .orElse(List.of());
    }
}
