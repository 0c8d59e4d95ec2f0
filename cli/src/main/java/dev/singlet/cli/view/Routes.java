package dev.singlet.cli.view;

import dev.singlet.cli.command.Failures;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.report.ProfileReport;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Problems;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/** Which request gets which answer. Only a POST writes anything. */
final class Routes {
    /** HTTP's "unprocessable content": a photo, a profile or a value cannot be used. */
    private static final int REFUSED = 422;

    /** HTTP's "locked": the open photo belongs to another window. */
    private static final int OTHER_WINDOW = 423;

    private static final Pattern PAGE_FILE = Pattern.compile("[a-z]+\\.(html|css|js|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
    private static final Reply NOTHING = Reply.json(Map.of());

    private final Workspace workspace;
    private final CommandText commands;
    private final Console console;
    private final Lanes lanes = new Lanes();
    private final OpenPhotos photos = new OpenPhotos(lanes);
    private final Thumbnails thumbnails = new Thumbnails(lanes, photos);
    private final PageWindows windows = new PageWindows();
    private final StripMarks marks = new StripMarks();
    private final BackgroundWork work;
    private final PhotoRequests photo;
    private final LensRequests lens;
    private volatile @Nullable BackgroundBatch batch;

    /** The page's own note of its controls, for the next window that opens. */
    private volatile String remembered = "";

    Routes(Workspace workspace, CommandText commands, Console console) {
        this.workspace = workspace;
        this.commands = commands;
        this.console = console;
        work = new BackgroundWork(workspace, photos, console);
        photo = new PhotoRequests(workspace, lanes, photos);
        lens = new LensRequests(workspace, work);
    }

    /** Uses the seconds that a browser takes to start. Whatever fails here fails again for the page, which tells it. */
    void warmUp() {
        try {
            OpenCv.load();
            if (!workspace.mayBrowse() && photos.current().isEmpty()) {
                photo.findings(Query.NONE);
            }
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            Failures.trace(failure, console);
        }
    }

    void awaitClosing() {
        windows.awaitEnd(work::isRunning);
    }

    Reply answer(String method, String name, Query query) {
        try {
            windows.hear(query);
            return switch (method) {
                case "GET" -> get(name, query);
                case "POST" -> post(name, query);
                default -> Reply.failure(HttpURLConnection.HTTP_BAD_METHOD, "only GET and POST are answered");
            };
        } catch (CancellationException overtaken) {
            return Reply.failure(HttpURLConnection.HTTP_CONFLICT, "overtaken by a newer request");
        } catch (PhotoRequests.SavedAgain stale) {
            return Reply.failure(HttpURLConnection.HTTP_GONE, "the photo has been saved again");
        } catch (Refusal | TypeConversionException refused) {
            return Reply.failure(REFUSED, ControlNames.named(String.valueOf(refused.getMessage())));
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            Failures.report(failure, console);
            return Reply.failure(HttpURLConnection.HTTP_INTERNAL_ERROR, Problems.describe(failure));
        }
    }

    private Reply get(String name, Query query) {
        return switch (name) {
            case "" -> pageFile("index.html");
            case "inputs" -> inputs();
            case "pulse" -> pulse(query);
            case "folder" -> Reply.json(FolderListing.of(workspace.browsed(query)));
            case "photos" -> Reply.json(Captions.of(query.index("set", Integer.MAX_VALUE), workspace.set(query)));
            case "profile" -> profile(query);
            case "report" ->
                Reply.document(workspace.compute(() ->
                        ProfileReport.html(workspace.profiles().lens(query).profile())));
            case "thumbnail" -> thumbnails.of(workspace.source(query));
            case "marks" -> Reply.json(marks.of(query, workspace));
            case "photo" -> inTurn(query, photo::facts);
            case "overview" -> inTurn(query, photo::overview);
            case "overlay" -> inTurn(query, photo::overlay);
            case "before" -> inTurn(query, photo::before);
            case "after" -> inTurn(query, photo::after);
            case "glimpse" -> inTurn(query, photo::glimpse);
            case "findings" -> inTurn(query, photo::findings);
            case "prepare" -> inTurn(query, photo::prepare);
            case "whole" -> inTurn(query, this::whole);
            case "command" -> Reply.json(Map.of("line", commands.of(query)));
            case "batch" -> status(query.index("known", Integer.MAX_VALUE));
            case "sheet" -> lens.sheet(query);
            case "target.pdf" -> lens.pdf(query);
            case "target.png" -> lens.png(query);
            case "calibration" -> lens.status();
            case "calibration.jpg" -> lens.shot();
            default -> pageFile(name);
        };
    }

    private synchronized Reply post(String name, Query query) {
        return switch (name) {
            case "open" -> {
                int set = workspace.open(query);
                yield Reply.json(Captions.of(set, workspace.set(new Query(Map.of("set", String.valueOf(set))))));
            }
            case "batch" -> startBatch(query);
            case "calibration" -> {
                lens.calibrate(query);
                yield lens.status();
            }
            case "library" -> lens.addFile(query);
            case "cancel" -> done(work::cancel);
            case "stop" -> done(photo::stop);
            case "remember" -> done(() -> remembered = query.text("note").orElse(""));
            case "close" -> done(() -> windows.close(query));
            default -> notFound();
        };
    }

    private static Reply done(Runnable action) {
        action.run();
        return NOTHING;
    }

    private Reply inTurn(Query query, Function<Query, Reply> answer) {
        return windows.mayWork(query)
                ? answer.apply(query)
                : Reply.failure(OTHER_WINDOW, "the page is in use in another window");
    }

    private Reply inputs() {
        // A platform that cannot correct anything is told so before the user has shot a target.
        OpenCv.load();
        workspace.profiles().addLibrary();
        Map<String, Object> inputs = new HashMap<>(Captions.of(workspace));
        inputs.put("remembered", remembered);
        return Reply.json(inputs);
    }

    /** What the page cannot know of by itself: files that were saved again, and how far the work is. */
    private Reply pulse(Query query) {
        Map<String, Object> pulse = new HashMap<>();
        pulse.put("working", work.isRunning());
        pulse.put("inUse", windows.mayWork(query));
        pulse.put("surveyed", photos.current().map(OpenPhoto::surveyShare).orElse(0.0));
        pulse.put("solved", photos.current().map(OpenPhoto::wholeShare).orElse(0.0));
        if (query.text("photo").isPresent()) {
            pulse.put(
                    "photo",
                    FileStamp.of(workspace.set(query).photo(query).file()).edition());
        }
        if (workspace.profiles().hasOneFor(query)) {
            pulse.put(
                    "profile",
                    FileStamp.of(workspace.profiles().item(query).file()).edition());
        }
        return Reply.json(pulse);
    }

    private Reply profile(Query query) {
        FileStamp stamp = FileStamp.of(workspace.profiles().item(query).file());
        return Reply.json(Captions.of(workspace.profiles().lens(stamp), stamp));
    }

    private Reply startBatch(Query query) {
        BackgroundBatch started = new BackgroundBatch(query, workspace, lanes, photos, marks);
        started.start(work);
        batch = started;
        console.say(commands.of(query));
        return status(0);
    }

    private Reply whole(Query query) {
        work.requireIdle();
        return photo.whole(query);
    }

    private Reply status(int known) {
        BackgroundBatch last = batch;
        return Reply.json(last == null ? Map.of("running", false) : last.status(known));
    }

    private static Reply pageFile(String name) {
        Matcher file = PAGE_FILE.matcher(name);
        try (InputStream stream = file.matches() ? Routes.class.getResourceAsStream(name) : null) {
            return stream == null
                    ? notFound()
                    : Reply.of(TYPES.get(file.group(1)) + "; charset=utf-8", stream.readAllBytes());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Reply notFound() {
        return Reply.failure(HttpURLConnection.HTTP_NOT_FOUND, "there is no such page");
    }
}
