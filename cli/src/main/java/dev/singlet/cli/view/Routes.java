package dev.singlet.cli.view;

import dev.singlet.cli.command.Failures;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.console.Flags;
import dev.singlet.cli.correct.CorrectCommand;
import dev.singlet.cli.report.ProfileReport;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Problems;
import dev.singlet.pipeline.correct.PreparedLens;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** Which request gets which answer. Only a POST writes anything. */
final class Routes {
    /** HTTP's "unprocessable content": a photo, a profile or a value cannot be used. */
    private static final int REFUSED = 422;

    private static final Pattern PAGE_FILE = Pattern.compile("[a-z]+\\.(html|css|js|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

    private final ViewInputs inputs;
    private final Console console;
    private final Lanes lanes = new Lanes();
    private final PhotoRequests darkroom;
    private final Thumbnails thumbnails;
    private @Nullable BackgroundBatch batch;

    Routes(ViewInputs inputs, Console console) {
        this.inputs = inputs;
        this.console = console;
        darkroom = new PhotoRequests(inputs, lanes);
        thumbnails = new Thumbnails(inputs.batch().encoding(), lanes);
    }

    /** Uses the seconds that a browser takes to start. Whatever fails here fails again for the page, which tells it. */
    void openFirstPhoto() {
        try {
            darkroom.prepare(new Query(Map.of("photo", "0")));
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            Failures.trace(failure, console);
        }
    }

    Reply answer(String method, String name, Query query) {
        try {
            return switch (method) {
                case "GET" -> get(name, query);
                case "POST" -> post(name, query);
                default -> Reply.failure(HttpURLConnection.HTTP_BAD_METHOD, "only GET and POST are answered");
            };
        } catch (CancellationException overtaken) {
            return Reply.failure(HttpURLConnection.HTTP_CONFLICT, "overtaken by a newer request");
        } catch (Refusal | ParameterException | TypeConversionException refused) {
            return Reply.failure(REFUSED, Flags.named(String.valueOf(refused.getMessage())));
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            Failures.report(failure, console);
            return Reply.failure(HttpURLConnection.HTTP_INTERNAL_ERROR, Problems.describe(failure));
        }
    }

    private Reply get(String name, Query query) {
        return switch (name) {
            case "" -> pageFile("index.html");
            case "inputs" -> Reply.json(Captions.of(inputs));
            case "profile" -> Reply.json(Captions.of(lens(query)));
            case "report" ->
                Reply.document(
                        inputs.compute(() -> ProfileReport.html(lens(query).profile())));
            case "thumbnail" -> thumbnails.of(inputs.photo(query).file());
            case "photo" -> darkroom.facts(query);
            case "overview" -> darkroom.overview(query);
            case "overlay" -> darkroom.overlay(query);
            case "before" -> darkroom.before(query);
            case "after" -> darkroom.after(query);
            case "findings" -> darkroom.findings(query);
            case "whole" -> whole(query);
            case "command" ->
                Reply.json(Map.of("line", Invocation.of(query, inputs).line()));
            case "batch" -> status(query.index("known", Integer.MAX_VALUE));
            default -> pageFile(name);
        };
    }

    private synchronized Reply post(String name, Query query) {
        switch (name) {
            case "batch" -> startBatch(Invocation.of(query, inputs));
            case "cancel" -> Optional.ofNullable(batch).ifPresent(BackgroundBatch::cancel);
            default -> {
                return notFound();
            }
        }
        return status(0);
    }

    private void startBatch(Invocation invocation) {
        requireNoBatch();
        CorrectCommand command = invocation.parsed();
        // Refuses a strength that is out of range.
        command.request();
        darkroom.makeRoom();
        console.say(invocation.line());
        batch = BackgroundBatch.start(command, inputs, lanes, console);
    }

    private Reply whole(Query query) {
        requireNoBatch();
        return darkroom.whole(query);
    }

    private synchronized void requireNoBatch() {
        if (batch != null && batch.isRunning()) {
            throw new Refusal("photos are being corrected; wait for that, or cancel it");
        }
    }

    private synchronized Reply status(int known) {
        return Reply.json(batch == null ? Map.of("running", false) : batch.status(known));
    }

    private PreparedLens lens(Query query) {
        return inputs.shelf().lens(Controls.of(query, inputs).profile());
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
