package dev.singlet.pipeline.batch;

import dev.singlet.imaging.run.Refusal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** How one file fared. */
public sealed interface Outcome {
    Path input();

    record Done(
            Path input,
            Path output,
            List<Path> companions,
            Map<String, String> details,
            List<String> notes,
            boolean unchanged)
            implements Outcome {}

    /** An earlier run made this result from the same photo and settings. */
    record Skipped(Path input, Path output, boolean unchanged) implements Outcome {}

    /** Left out on purpose, which is no failure. */
    record Ignored(Path input, String reason) implements Outcome {}

    record Failed(Path input, Throwable cause) implements Outcome {
        /** One line: the file, the cause and the way out. */
        public String inWords() {
            return cause instanceof Refusal refusal
                    ? Problems.describe(refusal.about(input))
                    : input + ": " + Problems.describe(cause);
        }
    }
}
