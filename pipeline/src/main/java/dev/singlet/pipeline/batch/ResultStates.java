package dev.singlet.pipeline.batch;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.ResultState.Kind;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Tells how far each photo of a batch is, from the results' own records and without a pixel. Keep one for many
 * questions: it reads a file again only once its size or date has changed. Any thread may ask.
 */
public final class ResultStates {
    private final Map<FileVersion, String> checksums = new ConcurrentHashMap<>();
    private final Map<FileVersion, Boolean> untouched = new ConcurrentHashMap<>();

    /** The state of each photo that a batch would take, by its path as in {@link Selection}. It prepares the treatment. */
    public Map<Path, ResultState> of(BatchRequest request, Treatment treatment) {
        Map<String, String> settings = Batch.prepare(request, treatment);
        Plan plan = Plan.of(request, treatment.companions());
        Map<Path, ResultState> states = new HashMap<>();
        for (Outcome outcome : plan.settled()) {
            if (outcome instanceof Outcome.Failed failed) {
                states.put(failed.input(), blocked(Optional.empty(), failed.cause()));
            }
        }
        for (Job job : plan.jobs()) {
            try {
                states.put(job.input(), of(job, settings));
            } catch (Refusal refusal) {
                states.put(job.input(), blocked(Optional.of(job.output()), refusal));
            }
        }
        return states;
    }

    private ResultState of(Job job, Map<String, String> settings) {
        Optional<Path> output = Optional.of(job.output());
        if (Destination.isEmpty(job)) {
            return new ResultState(Kind.ABSENT, output, Map.of(), List.of());
        }
        Destination.spareOriginals(job);
        String sha256 = checksums.computeIfAbsent(FileVersion.of(job.input()), input -> Checksum.of(input.file()));
        Destination found = Destination.of(
                job,
                new Provenance(Provenance.Source.of(job, sha256), settings),
                file -> untouched.computeIfAbsent(FileVersion.of(file), result -> Destination.isUntouched(file)));
        if (found != Destination.FINISHED) {
            return new ResultState(Kind.OTHER_SETTINGS, output, Map.of(), List.of());
        }
        Provenance.Findings findings = Provenance.findingsIn(job.output());
        return new ResultState(
                findings.unchanged() ? Kind.UNCHANGED : Kind.FINISHED, output, findings.details(), findings.notes());
    }

    private static ResultState blocked(Optional<Path> output, Throwable cause) {
        return new ResultState(Kind.BLOCKED, output, Map.of(), List.of(Problems.describe(cause)));
    }
}
