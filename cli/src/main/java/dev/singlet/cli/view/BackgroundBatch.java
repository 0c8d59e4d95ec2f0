package dev.singlet.cli.view;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.singlet.cli.command.Failures;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.console.Flags;
import dev.singlet.cli.correct.CorrectCommand;
import dev.singlet.imaging.run.Progress;
import dev.singlet.pipeline.batch.Problems;
import dev.singlet.pipeline.batch.Selection;
import dev.singlet.pipeline.batch.Watcher;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** One run of {@code singlet correct} that the page has started. Its results are the lines that {@code --json} prints. */
final class BackgroundBatch implements Watcher {
    private final ViewInputs inputs;
    private final Lanes lanes;
    private final Map<Path, Integer> numbers = new HashMap<>();
    private final StringWriter printed = new StringWriter();
    private volatile boolean cancelled;
    private boolean running = true;
    private String error = "";
    private int photo;
    private int index;
    private int count;
    private double fraction;

    private BackgroundBatch(ViewInputs inputs, Lanes lanes) {
        this.inputs = inputs;
        this.lanes = lanes;
        List<Selection.Entry> photos = inputs.selection().photos();
        for (int i = 0; i < photos.size(); i++) {
            numbers.put(photos.get(i).file().normalize(), i);
        }
    }

    static BackgroundBatch start(CorrectCommand command, ViewInputs inputs, Lanes lanes, Console terminal) {
        BackgroundBatch batch = new BackgroundBatch(inputs, lanes);
        new Thread(() -> batch.run(command, terminal), "singlet-batch").start();
        return batch;
    }

    private void run(CorrectCommand command, Console terminal) {
        Console console = new Console(
                new PrintWriter(printed), new PrintWriter(Writer.nullWriter()), false, terminal.environment());
        console.speakJson();
        String failed = "";
        try {
            inputs.compute(() -> command.correct(console, this));
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            failed = Flags.named(Problems.describe(failure));
            Failures.trace(failure, terminal);
        } finally {
            end(failed);
        }
    }

    private synchronized void end(String failed) {
        error = failed;
        running = false;
    }

    /** A photo that has come into the folder since the start is not on the page, and stays unopened. */
    @Override
    public boolean takes(Path file) {
        return numberOf(file).isPresent();
    }

    @Override
    public synchronized Progress began(Path file, int position, int all) {
        photo = numberOf(file).orElseThrow();
        index = position;
        count = all;
        fraction = 0;
        return reached -> {
            if (cancelled) {
                throw new CancellationException();
            }
            advance(reached);
            lanes.giveWay();
        };
    }

    private synchronized void advance(double reached) {
        fraction = Math.max(fraction, reached);
    }

    @Override
    public boolean isCancelled() {
        return cancelled;
    }

    void cancel() {
        cancelled = true;
    }

    synchronized boolean isRunning() {
        return running;
    }

    /** How far it is, with the results after the first {@code known}; each has its photo's number if it has one. */
    synchronized Map<String, Object> status(int known) {
        String text = printed.toString();
        return Map.of(
                "running", running,
                "cancelled", cancelled,
                "error", error,
                "photo", photo,
                "index", index,
                "count", count,
                "fraction", fraction,
                "results",
                        text.substring(0, text.lastIndexOf('\n') + 1)
                                .lines()
                                .skip(known)
                                .map(this::result)
                                .toList());
    }

    private JsonNode result(String line) {
        try {
            ObjectNode result = (ObjectNode) Reply.JSON.readTree(line);
            numberOf(Path.of(result.path("input").asText())).ifPresent(number -> result.put("photo", number));
            return result;
        } catch (JsonProcessingException notJson) {
            throw new IllegalStateException(notJson);
        }
    }

    private Optional<Integer> numberOf(Path file) {
        return Optional.ofNullable(numbers.get(file.normalize()));
    }
}
