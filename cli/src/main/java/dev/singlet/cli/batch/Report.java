package dev.singlet.cli.batch;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.Failures;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.console.Flags;
import dev.singlet.pipeline.batch.Names;
import dev.singlet.pipeline.batch.Outcome;
import dev.singlet.pipeline.batch.OutcomeJson;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Tells how each file fared, to people or as JSON, and sums the batch up. */
final class Report {
    /** Enough names to see which files are meant, few enough for a line. */
    private static final int NAMES_LISTED = 5;

    private final Console console;
    private final Function<Map<String, String>, String> remarks;
    private final Map<String, List<Path>> filesByNote = new LinkedHashMap<>();
    private final List<Path> unchanged = new ArrayList<>();
    private int done;
    private int skipped;
    private int failed;

    Report(Console console, Function<Map<String, String>, String> remarks) {
        this.remarks = remarks;
        this.console = console;
    }

    synchronized void add(Outcome outcome) {
        if (outcome instanceof Outcome.Done result) {
            done++;
            result.notes().forEach(note -> warn(result.input(), note));
            console.say(result.input() + " -> " + result.output()
                    + result.companions().stream().map(file -> ", " + file).collect(Collectors.joining()));
            String remark = remarks.apply(result.details());
            if (!remark.isEmpty()) {
                console.say("  " + remark);
            }
            if (result.unchanged()) {
                unchanged.add(result.input());
            }
        } else if (outcome instanceof Outcome.Skipped finished) {
            skipped++;
            console.say(finished.input() + ": skipped, " + finished.output() + " is up to date");
        } else if (outcome instanceof Outcome.Ignored ignored) {
            warn(ignored.input(), "left out: " + ignored.reason());
        } else if (outcome instanceof Outcome.Failed failure) {
            failed++;
            console.error(failure.inWords());
            Failures.trace(failure.cause(), console);
        }
        console.json(OutcomeJson.of(outcome, Flags::named));
    }

    /** Prints the summary. */
    synchronized ExitCode close() {
        filesByNote.forEach((note, files) -> {
            if (files.size() > 1) {
                console.warn("also " + listed(files.subList(1, files.size())) + ": " + note);
            }
        });
        if (done + skipped + failed > 1) {
            console.say(done + " done"
                    + (skipped > 0 ? ", " + skipped + " skipped (--force redoes them)" : "")
                    + (failed > 0 ? ", " + failed + " failed" : ""));
            if (!unchanged.isEmpty()) {
                console.say(unchanged.size()
                        + (unchanged.size() == 1 ? " left as it was: " : " left as they were: ")
                        + unchanged.stream().map(Path::toString).collect(Collectors.joining(", ")));
            }
        }
        return failed > 0 ? ExitCode.FAILED : ExitCode.DONE;
    }

    /** A warning that holds for a whole card is printed for the first photo, and at the end for the rest. */
    private void warn(Path file, String note) {
        List<Path> files = filesByNote.computeIfAbsent(note, first -> new ArrayList<>());
        files.add(file);
        if (files.size() == 1) {
            console.warn(file + ": " + note);
        }
    }

    private static String listed(List<Path> files) {
        return files.stream().limit(NAMES_LISTED).map(Names::of).collect(Collectors.joining(", "))
                + (files.size() > NAMES_LISTED ? " and " + (files.size() - NAMES_LISTED) + " more" : "");
    }
}
