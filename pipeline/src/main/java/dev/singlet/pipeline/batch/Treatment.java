package dev.singlet.pipeline.batch;

import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.run.Progress;
import java.util.List;
import java.util.Map;

/** What a {@link Batch} does to each photo. */
public interface Treatment {
    /** The setting that marks a result as a preview of part of its photo. Such a one never replaces a whole result. */
    String PREVIEW = "crop";

    /** The name of the command. */
    String command();

    /**
     * Gets ready, and returns all that a result depends on besides its photo, format and encoding. These settings are
     * stored in each result, and a photo is redone when they differ: so name a file by its content's {@link Checksum}.
     *
     * <p>Called once, while the first photo is being read: slow loading belongs here. A refusal ends the batch.
     */
    Map<String, String> prepare();

    /**
     * The most heap that {@link #apply} needs, with the photo and the result. It may be asked before, or during,
     * {@link #prepare}.
     */
    long bytesNeeded(PhotoSize size);

    /** How bare frames are read where the user does not say: as a profile remembers. Asked after {@link #prepare}. */
    default SampleLayout layout() {
        return SampleLayout.NONE;
    }

    /** The endings, such as "-kernel.png", of the further files that go beside each result. */
    default List<String> companions() {
        return List.of();
    }

    /** Treats one photo; they come one at a time. A refusal fails this photo alone. */
    Treated apply(Photo photo, Progress progress);

    /** What to say beside a result that has these {@link Treated#details}; empty for nothing. */
    default String remark(Map<String, String> details) {
        return "";
    }
}
