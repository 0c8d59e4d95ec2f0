package dev.singlet.pipeline.batch;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** An {@link Outcome} for programs: the line that {@code --json} prints, which docs/batches.md describes. */
public final class OutcomeJson {
    private OutcomeJson() {}

    /** An outcome's keys; {@code wording} puts the front end's own words for each {@code Setting} into a message. */
    public static Map<String, Object> of(Outcome outcome, UnaryOperator<String> wording) {
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("input", outcome.input().toString());
        if (outcome instanceof Outcome.Done done) {
            line.put("status", "done");
            line.put("output", done.output().toString());
            line.put(
                    "companions", done.companions().stream().map(Path::toString).toList());
            line.put("details", new TreeMap<>(done.details()));
            line.put("notes", done.notes().stream().map(wording).toList());
            line.put("unchanged", done.unchanged());
        } else if (outcome instanceof Outcome.Skipped skipped) {
            line.put("status", "skipped");
            line.put("output", skipped.output().toString());
            line.put("unchanged", skipped.unchanged());
        } else if (outcome instanceof Outcome.Ignored ignored) {
            line.put("status", "ignored");
            line.put("reason", wording.apply(ignored.reason()));
        } else if (outcome instanceof Outcome.Failed failed) {
            line.put("status", "failed");
            line.put("error", wording.apply(failed.inWords()));
        }
        return line;
    }
}
