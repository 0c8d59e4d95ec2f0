package dev.singlet.cli.view;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.pipeline.correct.PreparedLens;
import dev.singlet.pipeline.display.Display;
import dev.singlet.pipeline.display.FocusMap;
import dev.singlet.pipeline.display.Upright;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A photo with all that has been worked out about it; the memory goes when it does. The survey and the whole result belong
 * to no request: they go on for as long as somebody wants them.
 */
final class OpenPhoto {
    /** Fills the photo's half of a 4K screen. */
    private static final int OVERVIEW_SIDE = 2000;

    /** Reading cannot be cancelled, so photos take turns at it, and those that were passed over meanwhile drop out. */
    private static final Object READING = new Object();

    private record Pixels(Photo photo, Picture overview, long bytesNeeded) {}

    private final PhotoSource source;
    private final Lanes lanes;
    private final LongConsumer requireRoom;
    private final Kept<PhotoSource, Pixels> pixels = new Kept<>();
    private final Kept<List<Object>, PreparedLens.Surveyed> survey = new Kept<>();
    private final Kept<List<Object>, Picture> finishedOverview = new Kept<>();
    private final Kept<List<Object>, PreparedLens.Corrected> whole = new Kept<>();
    private volatile boolean closed;
    private volatile boolean shown;
    private volatile boolean wholeWanted;
    private volatile @Nullable Setup wanted;
    private volatile @Nullable Setup wantedByBatch;
    private volatile double surveyShare;
    private volatile double wholeShare;

    /** @param requireRoom is told the heap that the photo needs before it is read, and may refuse */
    OpenPhoto(PhotoSource source, Lanes lanes, LongConsumer requireRoom) {
        this.source = source;
        this.lanes = lanes;
        this.requireRoom = requireRoom;
    }

    PhotoSource source() {
        return source;
    }

    /** Until this is called, its survey gives way to the loupe. */
    void show() {
        shown = true;
    }

    /** Cancels the work for any other setup, and returns whether there was another. */
    boolean want(Setup setup) {
        Setup before = wanted;
        wanted = setup;
        return before == null || !before.resultKey().equals(setup.resultKey());
    }

    /** Keeps the work for this setup going whatever the page does; null ends that. */
    void wantForBatch(@Nullable Setup setup) {
        wantedByBatch = setup;
    }

    void stopWork() {
        wanted = null;
    }

    void stopSolving() {
        wholeWanted = false;
    }

    void close() {
        closed = true;
    }

    /** How far the last survey has come, from 0 to 1. */
    double surveyShare() {
        return surveyShare;
    }

    double wholeShare() {
        return wholeShare;
    }

    Photo photo() {
        return pixels().photo();
    }

    /** Never waits. */
    Optional<Photo> photoIfRead() {
        return pixels.peek(source).map(Pixels::photo);
    }

    /** 0 until it has been read. */
    long bytesNeeded() {
        return pixels.peek(source).map(Pixels::bytesNeeded).orElse(0L);
    }

    Region uprightFrame() {
        return Upright.shown(frame(), photo().metadata().orientation());
    }

    Picture overview() {
        return pixels().overview();
    }

    /** The overview with its lines straightened and its corners brightened as asked, and the maps laid over it. */
    Picture overview(Setup setup, boolean focus, boolean heldBack) {
        Picture picture = setup.controls().distortion() || setup.controls().vignetting()
                ? finishedOverview.get(
                        setup.finishKey(),
                        () -> overviewOf(setup.lens()
                                .finish(survey(setup), setup.request())
                                .apply(photo())))
                : overview();
        if (focus || heldBack) {
            // The stripes are drawn in pixels, and should look alike on photos of any size.
            picture = Display.scaled(picture, FocusMap.LONG_SIDE);
        }
        if (focus) {
            picture = FocusMap.tinted(picture, survey(setup).survey(), frame());
        }
        return heldBack
                ? FocusMap.striped(
                        picture, findings(setup).heldBack(), photo().metadata().orientation())
                : picture;
    }

    /** The photo's own pixels. */
    Picture before(Region upright) {
        return Display.part(photo(), stored(upright));
    }

    /** The photo's own pixels, where a region of the upright, straightened result comes from. */
    Picture beforeStraightening(Setup setup, Region upright) {
        return Display.part(
                photo(), setup.lens().finish(survey(setup), setup.request()).counterpartOf(stored(upright), frame()));
    }

    /** A region of the upright result: cut from the whole if that has been solved, and otherwise solved alone. */
    Picture after(Setup setup, Region upright, boolean draft, Progress progress) {
        Region region = stored(upright);
        Optional<PreparedLens.Corrected> solved = solved(setup);
        if (solved.isPresent()) {
            return Display.part(solved.get().photo(), region);
        }
        PreparedLens.Surveyed surveyed = survey(setup);
        progress.reached(0);
        Photo part = setup.lens()
                .correct(surveyed, (draft ? setup.draft() : setup).request(), region, progress)
                .photo();
        return Display.part(part, part.picture().bounds());
    }

    /** See {@link PreparedLens#glimpse}. Where there is none, it waits for the survey and gives the draft. */
    Picture glimpse(Setup setup, Region upright, Progress progress) {
        return setup.lens()
                .glimpse(photo(), setup.request(), stored(upright))
                .map(part -> Display.part(part, part.picture().bounds()))
                .orElseGet(() -> after(setup, upright, true, progress));
    }

    /** The whole result if there is one, and otherwise what the survey says. */
    PreparedLens.Corrected findings(Setup setup) {
        return solved(setup).orElseGet(() -> PreparedLens.unsolved(survey(setup)));
    }

    Optional<PreparedLens.Corrected> solved(Setup setup) {
        return whole.peek(setup.resultKey());
    }

    /** Solves all of the photo, in the time that the loupe leaves. */
    PreparedLens.Corrected solve(Setup setup) {
        wholeWanted = true;
        return whole.get(setup.resultKey(), () -> {
            wholeShare = 0;
            return setup.lens().correct(survey(setup), setup.request(), frame(), share -> {
                lanes.giveWay();
                requireWanted(setup, Setup::resultKey, wholeWanted);
                wholeShare = Math.max(wholeShare, share);
            });
        });
    }

    PreparedLens.Surveyed survey(Setup setup) {
        return survey.get(setup.surveyKey(), () -> {
            surveyShare = 0;
            Progress progress = share -> {
                if (!shown) {
                    lanes.giveWay();
                }
                requireWanted(setup, Setup::surveyKey, true);
                surveyShare = Math.max(surveyShare, share);
            };
            Photo photo = photo();
            progress.reached(0);
            PreparedLens.Surveyed surveyed = setup.lens().survey(photo, setup.request(), progress);
            surveyShare = 1;
            return surveyed;
        });
    }

    private void requireWanted(Setup setup, Function<Setup, List<Object>> key, boolean byPage) {
        if (Stream.of(wantedByBatch, byPage && !closed ? wanted : null)
                .filter(Objects::nonNull)
                .noneMatch(other -> key.apply(other).equals(key.apply(setup)))) {
            throw new CancellationException();
        }
    }

    private Pixels pixels() {
        return pixels.get(source, () -> {
            synchronized (READING) {
                if (closed && wantedByBatch == null) {
                    throw new CancellationException();
                }
                long needed = source.bytesNeeded();
                requireRoom.accept(needed);
                Photo photo = source.read();
                return new Pixels(photo, overviewOf(photo), needed);
            }
        });
    }

    private Region stored(Region upright) {
        return Upright.toStored(upright, frame(), photo().metadata().orientation());
    }

    private Region frame() {
        return photo().picture().bounds();
    }

    private static Picture overviewOf(Photo photo) {
        Picture picture = photo.picture();
        return Display.scaled(photo, Math.min(OVERVIEW_SIDE, Math.max(picture.width(), picture.height())));
    }
}
