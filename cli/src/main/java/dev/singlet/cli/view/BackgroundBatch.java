package dev.singlet.cli.view;

import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Progress;
import dev.singlet.pipeline.batch.Batch;
import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.batch.Names;
import dev.singlet.pipeline.batch.Outcome;
import dev.singlet.pipeline.batch.OutcomeJson;
import dev.singlet.pipeline.batch.Selection;
import dev.singlet.pipeline.batch.Watcher;
import dev.singlet.pipeline.correct.PreparedLens;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One batch that the page has started, on all photos of a set or on one. Its results are the lines of {@code --json}. */
final class BackgroundBatch implements Watcher {
    private final BackgroundWork.Task task = new BackgroundWork.Task();
    private final PhotoSet set;
    private final Setup setup;
    private final BatchRequest request;
    private final boolean takesAll;

    /** Whether files that are no photos may be named as left out: not where any folder can be opened. */
    private final boolean namesOthers;

    private final Lanes lanes;
    private final OpenPhotos photos;
    private final StripMarks marks;

    /** The photos to correct. One that has come into the folder since it was listed stays unopened. */
    private final Set<Path> taken;

    private final List<Outcome> outcomes = new ArrayList<>();

    /** The open photo, while it is the one to correct: the batch then carries on with what the page has begun. */
    private volatile @Nullable OpenPhoto adopted;

    private String name = "";
    private int index;
    private int count;
    private double share;

    /** For one photo if the query names one, and otherwise for all. */
    BackgroundBatch(Query query, Workspace workspace, Lanes lanes, OpenPhotos photos, StripMarks marks) {
        this.marks = marks;
        this.lanes = lanes;
        this.photos = photos;
        set = workspace.set(query);
        setup = workspace.setup(query);
        request = set.request(query);
        namesOthers = !workspace.mayBrowse();
        takesAll = query.text("photo").isEmpty();
        taken = (takesAll ? set.photos() : List.of(set.photo(query)))
                .stream().map(Selection.Entry::file).collect(Collectors.toSet());
    }

    void start(BackgroundWork work) {
        work.requireIdle();
        Optional<OpenPhoto> own =
                takesAll ? Optional.empty() : open(taken.iterator().next());
        own.ifPresent(photo -> {
            adopted = photo;
            photo.wantForBatch(setup);
            task.onCancel(() -> {
                photo.wantForBatch(null);
                photo.stopSolving();
                photo.stopWork();
            });
        });
        work.start(task, own.isPresent(), () -> {
            try {
                Batch.run(request, setup.correction().reusing(this::solved), this);
            } finally {
                own.ifPresent(photo -> photo.wantForBatch(null));
                adopted = null;
            }
        });
    }

    private Optional<OpenPhoto> open(Path file) {
        PhotoSource source = new PhotoSource(
                FileStamp.of(file), set.request(), setup.lens().profile().layout());
        return Optional.ofNullable(adopted)
                .or(photos::current)
                .filter(photo ->
                        photo.source().equals(source) && photo.photoIfRead().isPresent());
    }

    @Override
    public Optional<Photo> opened(Path file) {
        return open(file).flatMap(OpenPhoto::photoIfRead);
    }

    @SuppressWarnings("ReferenceEquality") // The very photo that opened() handed over.
    private Optional<PreparedLens.Corrected> solved(Photo photo) {
        OpenPhoto own = adopted;
        return Optional.ofNullable(own)
                .or(photos::current)
                .filter(open -> open.photoIfRead().orElse(null) == photo
                        && setup.profile().isCurrent())
                .flatMap(open -> own == null ? open.solved(setup) : Optional.of(open.solve(setup)));
    }

    @Override
    public boolean takes(Path file) {
        return taken.contains(file);
    }

    @Override
    public synchronized Progress began(Path file, int position, int all) {
        name = Names.of(file);
        index = position;
        count = all;
        share = 0;
        return reached -> {
            task.requireWanted();
            advance(reached);
            lanes.giveWay();
        };
    }

    private synchronized void advance(double reached) {
        share = Math.max(share, reached);
    }

    @Override
    public synchronized void settled(Outcome outcome) {
        if (takes(outcome.input()) || (takesAll && (namesOthers || PhotoFiles.isPhoto(outcome.input())))) {
            outcomes.add(outcome);
            marks.note(outcome, setup, request);
        }
    }

    @Override
    public boolean isCancelled() {
        return task.isCancelled();
    }

    /** How far it is, with the results after the first {@code known}. */
    synchronized Map<String, Object> status(int known) {
        Map<String, Object> status = task.status();
        OpenPhoto own = adopted;
        double ofPhoto = own == null ? share : (own.surveyShare() + own.wholeShare()) / 2;
        status.put("name", name);
        status.put("index", index);
        status.put("count", count);
        status.put("share", count == 0 ? 0 : (index + ofPhoto) / count);
        status.put(
                "remaining",
                taken.size()
                        - outcomes.stream()
                                .map(Outcome::input)
                                .filter(this::takes)
                                .count());
        status.put(
                "results",
                outcomes.stream()
                        .skip(known)
                        .map(outcome -> OutcomeJson.of(outcome, ControlNames::named))
                        .toList());
        return status;
    }
}
