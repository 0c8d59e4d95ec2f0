package dev.singlet.cli.view;

import dev.singlet.cli.command.Failures;
import dev.singlet.cli.view.Lanes.Lane;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Memory;
import dev.singlet.pipeline.display.Display;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;

/** The strip's pictures. Each takes reading its whole photo, so they are made one at a time, on one thread, and kept. */
final class Thumbnails {
    /** Sharp in the strip of a screen with two pixels to the point. */
    private static final int LONG_SIDE = 240;

    /** About 10 MB, however large the folder. */
    private static final int MOST_KEPT = 600;

    /** Reading a photo takes at most this share of the heap that correcting it does. */
    private static final double READING_SHARE = 0.5;

    private final Lanes lanes;
    private final OpenPhotos photos;
    private final ForkJoinPool oneThread = new ForkJoinPool(1);

    /** The one that was used longest ago comes first. */
    private final Map<PhotoSource, Reply> kept = new LinkedHashMap<>(MOST_KEPT, 1, true);

    Thumbnails(Lanes lanes, OpenPhotos photos) {
        this.lanes = lanes;
        this.photos = photos;
    }

    synchronized Reply of(PhotoSource source) {
        Reply thumbnail = kept.computeIfAbsent(source, this::made);
        if (kept.size() > MOST_KEPT) {
            kept.remove(kept.keySet().iterator().next());
        }
        return thumbnail;
    }

    private Reply made(PhotoSource source) {
        lanes.giveWayTo(EnumSet.of(Lane.PHOTO, Lane.SURVEY, Lane.LOUPE));
        try {
            return CompletableFuture.supplyAsync(() -> WebPictures.jpeg(scaled(source)), oneThread)
                    .join();
        } catch (CompletionException wrapped) {
            throw Failures.unwrapped(wrapped);
        }
    }

    private Picture scaled(PhotoSource source) {
        Optional<OpenPhoto> open =
                photos.current().filter(photo -> photo.photoIfRead().isPresent());
        if (open.isPresent() && open.get().source().equals(source)) {
            return Display.scaled(open.get().overview(), LONG_SIDE);
        }
        if (open.map(OpenPhoto::bytesNeeded).orElse(0L) + READING_SHARE * source.bytesNeeded()
                > Memory.availableBytes()) {
            throw new Refusal(source.stamp().file(), "too little memory for a thumbnail; choose it to see it");
        }
        return Display.scaled(source.read(), LONG_SIDE);
    }
}
