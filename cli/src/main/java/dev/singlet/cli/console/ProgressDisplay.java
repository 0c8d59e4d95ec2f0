package dev.singlet.cli.console;

import dev.singlet.imaging.run.Progress;
import java.util.Locale;
import java.util.function.LongSupplier;

/** Progress as a bar with the time left on a terminal, and as a plain line now and then anywhere else. */
public final class ProgressDisplay implements Progress, AutoCloseable {
    private static final int BAR_CELLS = 20;

    /** Keeps the line within 80 columns: one that wraps cannot be redrawn. */
    private static final int LABEL_COLUMNS = 34;

    /** Often enough to show that a job lives, seldom enough to keep a log readable. */
    private static final double SECONDS_BETWEEN_LINES = 10;

    /** Before this much time and work, the pace is mostly start-up and says little. */
    private static final double SECONDS_BEFORE_ESTIMATE = 1;

    private static final double SHARE_BEFORE_ESTIMATE = 0.001;

    private final Console console;
    private final LongSupplier nanoClock;
    private final long startNanos;
    private String label;
    private double done;
    private double lastLineSeconds;
    private boolean closed;

    ProgressDisplay(Console console, String label, LongSupplier nanoClock) {
        this.console = console;
        this.nanoClock = nanoClock;
        this.startNanos = nanoClock.getAsLong();
        this.label = "";
        relabel(label);
    }

    /** Names the step that the job has come to. Nothing shows while the name is empty. */
    public synchronized void relabel(String step) {
        label = Console.oneLine(step);
        if (console.isTerminal()) {
            reached(done);
        } else if (!label.isEmpty()) {
            lastLineSeconds = elapsedSeconds();
            console.logProgress(label);
        }
    }

    @Override
    public synchronized void reached(double fraction) {
        if (closed || label.isEmpty()) {
            return;
        }
        // Threads report out of order; the bar never runs backwards.
        if (fraction > done) {
            done = Math.min(1, fraction);
        }
        double seconds = elapsedSeconds();
        if (console.isTerminal()) {
            int filled = (int) (done * BAR_CELLS);
            console.showStatus(
                    shortLabel() + " [" + "#".repeat(filled) + "-".repeat(BAR_CELLS - filled) + "] " + state(seconds));
        } else if (seconds - lastLineSeconds >= SECONDS_BETWEEN_LINES && done < 1) {
            lastLineSeconds = seconds;
            console.logProgress(label + ": " + state(seconds));
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        console.showStatus("");
    }

    private double elapsedSeconds() {
        return (nanoClock.getAsLong() - startNanos) / 1e9;
    }

    private String state(double seconds) {
        String percent = (int) (100 * done) + "%";
        return seconds < SECONDS_BEFORE_ESTIMATE || done < SHARE_BEFORE_ESTIMATE
                ? percent
                : percent + ", " + clock(Math.round(seconds * (1 - done) / done)) + " left";
    }

    private String shortLabel() {
        return label.length() <= LABEL_COLUMNS ? label : label.substring(0, LABEL_COLUMNS - 3) + "...";
    }

    private static String clock(long seconds) {
        return seconds < 3600
                ? String.format(Locale.ROOT, "%d:%02d", seconds / 60, seconds % 60)
                : String.format(Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
}
