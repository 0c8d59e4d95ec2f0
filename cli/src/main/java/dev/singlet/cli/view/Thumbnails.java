package dev.singlet.cli.view;

import dev.singlet.cli.command.Failures;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.pipeline.display.Display;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;

/** The strip's pictures. Each takes reading its whole photo, so they are made one at a time, on one thread, and kept. */
final class Thumbnails {
    /** Sharp in the strip of a screen with two pixels to the point. */
    private static final int LONG_SIDE = 240;

    /** About 10 MB, however large the folder. */
    private static final int MOST_KEPT = 600;

    private final Encoding encoding;
    private final Lanes lanes;
    private final ForkJoinPool oneThread = new ForkJoinPool(1);

    /** The one that was used longest ago comes first. */
    private final Map<FileStamp, Reply> kept = new LinkedHashMap<>(MOST_KEPT, 1, true);

    Thumbnails(Encoding encoding, Lanes lanes) {
        this.encoding = encoding;
        this.lanes = lanes;
    }

    synchronized Reply of(Path file) {
        Reply thumbnail = kept.computeIfAbsent(FileStamp.of(file), stamp -> made(file));
        if (kept.size() > MOST_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
        return thumbnail;
    }

    private Reply made(Path file) {
        lanes.giveWay();
        try {
            return CompletableFuture.supplyAsync(
                            () -> WebPictures.jpeg(Display.scaled(PhotoFiles.read(file, encoding), LONG_SIDE)),
                            oneThread)
                    .join();
        } catch (CompletionException wrapped) {
            throw Failures.unwrapped(wrapped);
        }
    }
}
