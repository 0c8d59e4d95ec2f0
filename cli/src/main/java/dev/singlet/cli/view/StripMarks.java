package dev.singlet.cli.view;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.batch.Outcome;
import dev.singlet.pipeline.batch.ResultState;
import dev.singlet.pipeline.batch.ResultStates;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The strip's marks: what is true of each photo's result now, for the controls as they are. */
final class StripMarks {
    /** @param words what stands behind the mark, a line each */
    record Mark(String edition, String status, List<String> words) {}

    /** A failure leaves no file to tell it by, so it is remembered for as long as nothing that caused it changes. */
    private record Trouble(
            FileStamp photo, List<Object> resultKey, BatchRequest request, String status, String reason) {}

    private final ResultStates states = new ResultStates();
    private final Map<Path, Trouble> troubles = new ConcurrentHashMap<>();

    void note(Outcome outcome, Setup setup, BatchRequest request) {
        FileStamp photo = FileStamp.of(outcome.input());
        if (outcome instanceof Outcome.Failed failed) {
            troubles.put(photo.file(), new Trouble(photo, setup.resultKey(), request, "failed", failed.inWords()));
        } else if (outcome instanceof Outcome.Ignored ignored) {
            troubles.put(photo.file(), new Trouble(photo, setup.resultKey(), request, "ignored", ignored.reason()));
        } else {
            troubles.remove(photo.file());
        }
    }

    /** One for each photo of the set. Controls that give no result give no marks, but the editions still count. */
    List<Mark> of(Query query, Workspace workspace) {
        PhotoSet set = workspace.set(query);
        Stream<FileStamp> stamps = set.photos().stream().map(photo -> FileStamp.of(photo.file()));
        try {
            Setup setup = workspace.setup(query);
            BatchRequest request = set.request(query);
            Map<Path, ResultState> found = workspace.compute(() -> states.of(request, setup.correction()));
            return stamps.map(stamp -> mark(stamp, found.get(stamp.file()), setup, request))
                    .toList();
        } catch (Refusal noResult) {
            return stamps.map(StripMarks::none).toList();
        }
    }

    private Mark mark(FileStamp stamp, @Nullable ResultState state, Setup setup, BatchRequest request) {
        if (state == null) {
            return none(stamp);
        }
        String output = state.output().map(Path::toString).orElse("");
        List<String> notes = state.notes();
        return switch (state.kind()) {
            case FINISHED -> mark(stamp, notes.isEmpty() ? "done" : "warned", "Corrected: " + output, notes);
            case UNCHANGED -> mark(stamp, "unchanged", "Left as it was: " + output, notes);
            case BLOCKED -> mark(stamp, "blocked", "Something is in its result's place", notes);
            case OTHER_SETTINGS ->
                trouble(stamp, setup, request)
                        .orElse(mark(
                                stamp,
                                "other",
                                "Made with other settings, or before the photo changed: " + output,
                                notes));
            case ABSENT -> trouble(stamp, setup, request).orElse(none(stamp));
        };
    }

    private Optional<Mark> trouble(FileStamp stamp, Setup setup, BatchRequest request) {
        return Optional.ofNullable(troubles.get(stamp.file()))
                .filter(last -> last.photo().equals(stamp)
                        && last.resultKey().equals(setup.resultKey())
                        && last.request().equals(request))
                .map(last -> mark(stamp, last.status(), last.reason(), List.of()));
    }

    private static Mark mark(FileStamp stamp, String status, String first, List<String> notes) {
        return new Mark(
                stamp.edition(),
                status,
                ControlNames.named(
                        Stream.concat(Stream.of(first), notes.stream()).toList()));
    }

    private static Mark none(FileStamp stamp) {
        return new Mark(stamp.edition(), "", List.of());
    }
}
