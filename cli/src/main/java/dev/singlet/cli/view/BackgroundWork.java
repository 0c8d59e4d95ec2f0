package dev.singlet.cli.view;

import dev.singlet.cli.command.Failures;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Problems;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Runs batches and calibrations, one at a time. They go on while the page is closed. */
final class BackgroundWork {
    /** One batch or calibration. */
    static final class Task {
        private volatile boolean running = true;
        private volatile boolean cancelled;
        private volatile String error = "";
        private volatile Runnable onCancel = () -> {};

        boolean isCancelled() {
            return cancelled;
        }

        void requireWanted() {
            if (cancelled) {
                throw new CancellationException();
            }
        }

        /** For work that does not pass through {@link #requireWanted}. */
        void onCancel(Runnable stop) {
            onCancel = stop;
        }

        /** To be taken before the results, so that all of them are there once it says that the task has ended. */
        Map<String, Object> status() {
            Map<String, Object> status = new HashMap<>();
            status.put("running", running);
            status.put("cancelled", cancelled);
            status.put("error", error);
            return status;
        }
    }

    private final Workspace workspace;
    private final OpenPhotos photos;
    private final Console console;
    private @Nullable Task last;

    BackgroundWork(Workspace workspace, OpenPhotos photos, Console console) {
        this.workspace = workspace;
        this.photos = photos;
        this.console = console;
    }

    /** @param onOpenPhoto whether it needs no photo but the one that is open */
    synchronized void start(Task task, boolean onOpenPhoto, Runnable work) {
        requireIdle();
        photos.shareHeap(onOpenPhoto);
        last = task;
        new Thread(() -> run(task, work), "singlet-work").start();
    }

    private void run(Task task, Runnable work) {
        try {
            workspace.compute(() -> {
                work.run();
                return task;
            });
        } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
            if (!task.cancelled) {
                task.error = ControlNames.named(Problems.describe(failure));
                Failures.trace(failure, console);
            }
        } finally {
            photos.stopSharing();
            task.onCancel(() -> {});
            task.running = false;
        }
    }

    synchronized boolean isRunning() {
        return last != null && last.running;
    }

    void requireIdle() {
        if (isRunning()) {
            throw new Refusal("photos are being corrected, or a lens measured; wait for that, or cancel it");
        }
    }

    synchronized void cancel() {
        if (last != null && last.running) {
            last.cancelled = true;
            last.onCancel.run();
        }
    }
}
