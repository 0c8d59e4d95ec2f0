package dev.singlet.pipeline.stream;

import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.run.Progress;
import dev.singlet.pipeline.batch.Treated;
import dev.singlet.pipeline.batch.Treatment;
import java.util.function.UnaryOperator;

/** What a {@link FrameStream} does to its frames. */
public interface FrameTreatment {
    /** How the frames are read where the user does not say. */
    SampleLayout layout();

    /** The most heap that one frame needs. */
    long bytesNeeded(PhotoSize size);

    /**
     * What treats this frame and those after it, adding its warnings to their notes. It may keep this frame's planes,
     * but no later one's, and may use a result's planes again for the next.
     */
    UnaryOperator<Photo> startingWith(Photo first);

    /** Prepares a batch's treatment, and gives it each frame as a photo of its own. */
    static FrameTreatment eachAlone(Treatment treatment) {
        treatment.prepare();
        return new FrameTreatment() {
            @Override
            public SampleLayout layout() {
                return treatment.layout();
            }

            @Override
            public long bytesNeeded(PhotoSize size) {
                return treatment.bytesNeeded(size);
            }

            @Override
            public UnaryOperator<Photo> startingWith(Photo first) {
                return frame -> {
                    Treated treated = treatment.apply(frame, Progress.NONE);
                    return treated.photo().withNotes(treated.notes());
                };
            }
        };
    }
}
