package dev.singlet.cli.view;

import dev.singlet.cli.command.Values;
import dev.singlet.cli.view.Lanes.Lane;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.correct.CorrectRequest;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Answers the requests about one photo. Only one is open at a time: asking about another cancels all work on this one. */
final class PhotoRequests {
    /** A loupe that fills half of a 5K screen. */
    private static final long MOST_LOUPE_PIXELS = 2560L * 2880;

    @FunctionalInterface
    private interface Work {
        Reply on(OpenPhoto open, Progress progress);
    }

    private final ViewInputs inputs;
    private final Lanes lanes;
    private final Kept<FileStamp, OpenPhoto> open = new Kept<>();
    private final Kept<Controls, CorrectRequest> request = new Kept<>();
    private @Nullable FileStamp chosenPhoto;
    private List<Object> chosenResult = List.of();

    PhotoRequests(ViewInputs inputs, Lanes lanes) {
        this.inputs = inputs;
        this.lanes = lanes;
    }

    /** Reads a photo and surveys it, with no page waiting for it yet. */
    void prepare(Query query) {
        FileStamp stamp = choose(query);
        OpenPhoto.Setup setup = setup(query);
        inputs.compute(() -> opened(stamp, Progress.NONE).findings(setup));
    }

    Reply facts(Query query) {
        return in(Lane.PHOTO, choose(query), (photo, progress) -> Reply.json(Captions.of(photo)));
    }

    Reply overview(Query query) {
        return in(Lane.PHOTO, choose(query), (photo, progress) -> WebPictures.jpeg(photo.overview()));
    }

    Reply overlay(Query query) {
        FileStamp stamp = choose(query);
        OpenPhoto.Setup setup = setup(query);
        return in(
                Lane.OVERLAY,
                stamp,
                (photo, progress) ->
                        WebPictures.jpeg(photo.overview(setup, query.flag("focus", false), query.flag("held", false))));
    }

    Reply before(Query query) {
        FileStamp stamp = choose(query);
        OpenPhoto.Setup setup = setup(query);
        // The loupe has moved on.
        lanes.overtake(Lane.LOUPE);
        return in(Lane.BEFORE, stamp, (photo, progress) -> WebPictures.png(photo.before(setup, region(query, photo))));
    }

    Reply after(Query query) {
        FileStamp stamp = choose(query);
        OpenPhoto.Setup setup = setup(query);
        return in(
                Lane.LOUPE,
                stamp,
                (photo, progress) -> WebPictures.png(photo.after(setup, region(query, photo), progress)));
    }

    Reply findings(Query query) {
        FileStamp stamp = choose(query);
        OpenPhoto.Setup setup = setup(query);
        return in(Lane.SURVEY, stamp, (photo, progress) -> {
            boolean solved = photo.solved(setup).isPresent();
            return Reply.json(Captions.of(photo.findings(setup), solved));
        });
    }

    /** Solves all of the photo, in the time that the loupe leaves. Only that shows all that is held back. */
    Reply whole(Query query) {
        FileStamp stamp = choose(query);
        OpenPhoto.Setup setup = setup(query);
        return in(Lane.WHOLE, stamp, (photo, progress) -> {
            Progress politely = fraction -> {
                progress.reached(fraction);
                lanes.giveWay();
                progress.reached(fraction);
            };
            return Reply.json(Captions.of(photo.solve(setup, politely), true));
        });
    }

    /** Leaves a batch the memory and the time that solving the whole photo takes. */
    synchronized void makeRoom() {
        lanes.overtake(Lane.WHOLE);
        Optional.ofNullable(chosenPhoto).flatMap(open::peek).ifPresent(OpenPhoto::dropResult);
    }

    private Reply in(Lane lane, FileStamp stamp, Work work) {
        return lanes.run(lane, progress -> inputs.compute(() -> work.on(opened(stamp, progress), progress)));
    }

    private OpenPhoto opened(FileStamp stamp, Progress progress) {
        OpenPhoto photo = open.get(stamp, () -> {
            requireChosen(stamp);
            return new OpenPhoto(PhotoFiles.read(stamp.file(), inputs.batch().encoding()));
        });
        progress.reached(0);
        return photo;
    }

    private synchronized void requireChosen(FileStamp stamp) {
        if (!stamp.equals(chosenPhoto)) {
            throw new CancellationException();
        }
    }

    private synchronized FileStamp choose(Query query) {
        FileStamp stamp = FileStamp.of(inputs.photo(query).file());
        if (!stamp.equals(chosenPhoto)) {
            chosenPhoto = stamp;
            Arrays.stream(Lane.values()).forEach(lanes::overtake);
        }
        return stamp;
    }

    private OpenPhoto.Setup setup(Query query) {
        Controls controls = Controls.of(query, inputs);
        OpenPhoto.Setup setup = new OpenPhoto.Setup(
                inputs.shelf().lens(controls.profile()),
                controls,
                request.get(
                        controls, () -> Invocation.of(query, inputs).parsed().request()));
        synchronized (this) {
            if (!setup.resultKey().equals(chosenResult)) {
                chosenResult = setup.resultKey();
                lanes.overtake(Lane.LOUPE);
                lanes.overtake(Lane.WHOLE);
            }
        }
        return setup;
    }

    private static Region region(Query query, OpenPhoto photo) {
        Region region = Values.region(query.text("crop").orElse(""));
        Region frame = photo.uprightFrame();
        if (!region.within(frame).equals(region) || (long) region.width() * region.height() > MOST_LOUPE_PIXELS) {
            throw new Refusal("the crop is too large for a loupe, or reaches outside the photo's " + frame.width() + "x"
                    + frame.height() + " pixels");
        }
        return region;
    }
}
