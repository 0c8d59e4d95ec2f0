package dev.singlet.cli.batch;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.console.ProgressDisplay;
import dev.singlet.imaging.run.Progress;
import dev.singlet.pipeline.batch.Batch;
import dev.singlet.pipeline.batch.Names;
import dev.singlet.pipeline.batch.Outcome;
import dev.singlet.pipeline.batch.Treatment;
import dev.singlet.pipeline.batch.Watcher;
import java.nio.file.Path;

/** A {@link Batch} that shows its progress and its outcomes on the console. */
public final class ConsoleBatch implements Watcher {
    private final Watcher other;
    private final Report report;
    private final ProgressDisplay display;
    private int treated;

    private ConsoleBatch(Watcher other, Report report, ProgressDisplay display) {
        this.other = other;
        this.report = report;
        this.display = display;
    }

    public static ExitCode run(BatchOptions options, Treatment treatment, Console console) {
        return run(options, treatment, console, Watcher.NONE);
    }

    /** The same under a further watcher. */
    public static ExitCode run(BatchOptions options, Treatment treatment, Console console, Watcher watcher) {
        Report report = new Report(console, treatment::remark);
        try (ProgressDisplay display = console.progress("")) {
            Batch.run(options.request(), treatment, new ConsoleBatch(watcher, report, display));
        }
        return report.close();
    }

    @Override
    public boolean takes(Path photo) {
        return other.takes(photo);
    }

    @Override
    public Progress began(Path photo, int index, int count) {
        return other.began(photo, index, count);
    }

    @Override
    public Progress treating(Path photo, int index, int count) {
        display.relabel("[" + (index + 1) + "/" + count + "] " + Names.of(photo));
        // Photos that were skipped take no time, and so have no part in the time left.
        double share = 1.0 / (treated + count - index);
        treated++;
        return display.part((treated - 1) * share, treated * share);
    }

    @Override
    public void settled(Outcome outcome) {
        report.add(outcome);
    }

    @Override
    public boolean isCancelled() {
        return other.isCancelled();
    }
}
