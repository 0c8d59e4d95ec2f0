package dev.singlet.cli.view;

import dev.singlet.cli.command.ThreadsOption;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.correct.CorrectRequest;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/**
 * What the page may work on. Requests name photos and profiles by their numbers here, which never change. If the command
 * was given photos, there are no others, and no folder can be listed.
 */
final class Workspace {
    private final BatchRequest typed;
    private final CorrectRequest first;
    private final ProfileChoices profiles;
    private final ThreadsOption threads;
    private final List<PhotoSet> sets = new CopyOnWriteArrayList<>();

    /** @param first where the controls start */
    Workspace(BatchRequest typed, CorrectRequest first, ProfileChoices profiles, ThreadsOption threads) {
        this.typed = typed;
        this.first = first;
        this.profiles = profiles;
        this.threads = threads;
        if (!mayBrowse()) {
            sets.add(PhotoSet.named(typed));
        }
    }

    BatchRequest typed() {
        return typed;
    }

    CorrectRequest first() {
        return first;
    }

    ProfileChoices profiles() {
        return profiles;
    }

    boolean mayBrowse() {
        return typed.inputs().isEmpty();
    }

    /** The file or folder that a request names, which is the user's own folder if it names none. */
    Path browsed(Query query) {
        if (!mayBrowse()) {
            throw new Refusal(
                    "only the photos on the command line are open; start 'singlet view' without any to browse");
        }
        Path home = Path.of(System.getProperty("user.home"));
        return query.path("path").map(home::resolve).orElse(home).normalize();
    }

    /** Lists the photos of a folder, and returns the number of that set. */
    synchronized int open(Query query) {
        sets.add(PhotoSet.in(FolderListing.folder(browsed(query)), query.flag("recursive", typed.recursive()), typed));
        return sets.size() - 1;
    }

    PhotoSet set(Query query) {
        return sets.get(query.index("set", sets.size()));
    }

    /** The photo that a request names, as its profile would have it read. */
    PhotoSource source(Query query) {
        PhotoSet set = set(query);
        return new PhotoSource(FileStamp.of(set.photo(query).file()), set.request(), profiles.layout(query));
    }

    Setup setup(Query query) {
        Controls controls = Controls.of(query, first);
        // Refuses a strength that is out of range.
        controls.over(first);
        FileStamp profile = FileStamp.of(profiles.item(query).file());
        return new Setup(profile, profiles.lens(profile), controls, first);
    }

    /** Does work on as many threads as the user allows. */
    <T> T compute(Supplier<T> work) {
        return threads.within(work);
    }
}
