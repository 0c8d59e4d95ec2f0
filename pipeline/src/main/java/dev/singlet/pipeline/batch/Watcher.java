package dev.singlet.pipeline.batch;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Progress;
import java.nio.file.Path;
import java.util.Optional;

/** One who follows a {@link Batch} from another thread, and may stop it. */
public interface Watcher {
    Watcher NONE = new Watcher() {};

    /** Whether the batch may open this photo. Results are named as if it took them all. */
    default boolean takes(Path photo) {
        return true;
    }

    /** The photo as {@link BatchRequest#read} gives it, if the watcher holds that and its file has not changed since. */
    default Optional<Photo> opened(Path photo) {
        return Optional.empty();
    }

    /** Hears that a photo's turn has come. What it returns hears how far that photo is, and may throw once cancelled. */
    default Progress began(Path photo, int index, int count) {
        return Progress.NONE;
    }

    /** Hears that this photo is not skipped, and is about to be treated. What it returns hears how far that is. */
    default Progress treating(Path photo, int index, int count) {
        return Progress.NONE;
    }

    /** Hears how a file fared, once for each, on any thread. */
    default void settled(Outcome outcome) {}

    default boolean isCancelled() {
        return false;
    }
}
