package dev.singlet.pipeline.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What there is of one photo's result, for some settings.
 *
 * @param output empty if the photo can have no result under these options
 * @param details of a result that is finished, as in {@link Treated#details}
 * @param notes the warnings that a finished result came with, or why the place is {@link Kind#BLOCKED}
 */
public record ResultState(Kind kind, Optional<Path> output, Map<String, String> details, List<String> notes) {
    public enum Kind {
        ABSENT,
        /** Made from this photo with other settings, or before the photo changed. A batch would replace it. */
        OTHER_SETTINGS,
        FINISHED,
        /** Finished, but the photo was left as it was. */
        UNCHANGED,
        /** Something is in the way, and a batch would refuse this photo. */
        BLOCKED
    }
}
