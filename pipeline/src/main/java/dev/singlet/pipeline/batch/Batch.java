package dev.singlet.pipeline.batch;

import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.parallel.Lazy;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.pipeline.text.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinTask;

/**
 * Takes photos through a {@link Treatment}, one at a time with all threads. Where memory allows, the next photo is
 * read and the last one written meanwhile, by those same threads, so the number of threads holds for all of it.
 */
public final class Batch {
    /** A photo being read or written is held as floats, and about as much again by its codec. */
    private static final int TRANSIT_BYTES_PER_SAMPLE = 2 * Float.BYTES;

    /** The most that overlapping may add to the peak: two photos of 33 megapixels. Larger ones take turns. */
    private static final long MOST_TRANSIT_BYTES = 1_600_000_000L;

    private final BatchRequest request;
    private final Treatment treatment;
    private final Watcher watcher;
    private final Lazy<Map<String, String>> settings;

    private Batch(BatchRequest request, Treatment treatment, Watcher watcher) {
        this.watcher = watcher;
        this.request = request;
        this.treatment = treatment;
        settings = new Lazy<>(() -> prepare(request, treatment));
    }

    /**
     * Treats all photos that the request names. One that fails is reported to the watcher, and the rest go on. Once the
     * watcher cancels, what is solved is still written, and no more is begun.
     */
    public static void run(BatchRequest request, Treatment treatment, Watcher watcher) {
        Batch batch = new Batch(request, treatment, watcher);
        Plan plan = Plan.of(request, treatment.companions());
        plan.settled().forEach(watcher::settled);
        List<Job> jobs =
                plan.jobs().stream().filter(job -> watcher.takes(job.input())).toList();
        if (!jobs.isEmpty()) {
            checkWritable(request.out());
            batch.work(jobs);
        } else if (plan.settled().stream().noneMatch(Outcome.Failed.class::isInstance)) {
            throw noPhoto();
        }
    }

    static Refusal noPhoto() {
        return new Refusal("none of these files is a photo; Singlet reads RAW, TIFF, PNG and JPEG files");
    }

    private void work(List<Job> jobs) {
        PhotoRun next = passage(jobs.get(0));
        readWhilePreparing(next);
        ForkJoinTask<?> reading = meanwhile(() -> {});
        ForkJoinTask<?> writing = meanwhile(() -> {});
        PhotoSize beingWritten = new PhotoSize(0, 0, 0);
        for (int i = 0; i < jobs.size(); i++) {
            PhotoRun current = next;
            reading.join();
            PhotoSize size = current.size();
            if (!fitsBeside(size, beingWritten)) {
                writing.join();
            }
            if (i + 1 < jobs.size()) {
                next = passage(jobs.get(i + 1));
                reading = readAhead(next, size);
            }
            Progress watching = watcher.began(jobs.get(i).input(), i, jobs.size());
            if (!current.isSettled() && !watcher.isCancelled()) {
                Progress shown = watcher.treating(jobs.get(i).input(), i, jobs.size());
                current.read();
                current.treat(fraction -> {
                    watching.reached(fraction);
                    shown.reached(fraction);
                });
            }
            if (watcher.isCancelled()) {
                break;
            }
            writing.join();
            beingWritten = current.size();
            Runnable write = () -> watcher.settled(current.write());
            if (i + 1 < jobs.size() && fitsBeside(size, size)) {
                writing = meanwhile(write);
            } else {
                write.run();
            }
        }
        reading.join();
        writing.join();
    }

    private PhotoRun passage(Job job) {
        return new PhotoRun(job, request, treatment, watcher, settings);
    }

    private void readWhilePreparing(PhotoRun first) {
        ForkJoinTask<?> preparing = meanwhile(settings::get);
        first.inspect();
        first.read();
        preparing.quietlyJoin();
        // If that failed, it is tried again, and the failure is thrown here as it is.
        settings.get();
    }

    /** Prepares the treatment, and returns all that a result depends on besides its photo. */
    static Map<String, String> prepare(BatchRequest request, Treatment treatment) {
        Map<String, String> all = new HashMap<>(treatment.prepare());
        all.put("command", treatment.command());
        all.put("format", Words.wordFor(request.format()));
        all.put("encoding", Words.wordFor(request.encoding()));
        request.layout().mosaic().ifPresent(pattern -> all.put("bayer", Words.wordFor(pattern)));
        request.layout().black().ifPresent(count -> all.put("black", String.valueOf(count)));
        request.layout().white().ifPresent(count -> all.put("white", String.valueOf(count)));
        if (!treatment.companions().isEmpty()) {
            all.put(Destination.COMPANIONS, String.join(" ", treatment.companions()));
        }
        return Map.copyOf(all);
    }

    private ForkJoinTask<?> readAhead(PhotoRun passage, PhotoSize beingTreated) {
        return meanwhile(() -> {
            passage.inspect();
            if (fitsBeside(beingTreated, passage.size())) {
                passage.read();
            }
        });
    }

    /** Whether two photos of the other's size, one coming and one going, may be held while this one is treated. */
    private boolean fitsBeside(PhotoSize treated, PhotoSize other) {
        long transit = 2L * TRANSIT_BYTES_PER_SAMPLE * other.width() * other.height() * other.channels();
        return Parallel.threads() > 1
                && transit <= MOST_TRANSIT_BYTES
                && treatment.bytesNeeded(treated) + transit <= Memory.availableBytes();
    }

    /**
     * Starts the work if a thread is free; otherwise it is done when it is joined. A thread that waits for it may sleep through its loops, so
     * this is not for work that is wanted at once.
     */
    private static ForkJoinTask<?> meanwhile(Runnable work) {
        return ForkJoinTask.adapt(work).fork();
    }

    /** Asked before the first photo is solved, and without making the folder: a batch that fails leaves nothing. */
    private static void checkWritable(Path out) {
        Path existing = out.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing)) {
            throw new Refusal(
                    out, Setting.OUTPUT_FOLDER + " names a folder, but " + existing + " is a file; choose another");
        }
        if (!Files.isWritable(existing)) {
            throw new Refusal(out, "no permission to write here; choose another " + Setting.OUTPUT_FOLDER);
        }
    }
}
