package dev.singlet.cli.view;

import dev.singlet.cli.command.Values;
import dev.singlet.cli.view.Lanes.Lane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;

/** Answers the requests about one photo. */
final class PhotoRequests {
    /** The page still shows an edition of the photo that its file no longer holds. */
    static final class SavedAgain extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final Workspace workspace;
    private final Lanes lanes;
    private final OpenPhotos photos;

    PhotoRequests(Workspace workspace, Lanes lanes, OpenPhotos photos) {
        this.workspace = workspace;
        this.lanes = lanes;
        this.photos = photos;
    }

    Reply facts(Query query) {
        OpenPhoto photo = choose(query);
        return in(Lane.PHOTO, progress -> Reply.json(Captions.of(photo)));
    }

    Reply overview(Query query) {
        OpenPhoto photo = choose(query);
        return in(Lane.PHOTO, progress -> WebPictures.jpeg(photo.overview()));
    }

    Reply overlay(Query query) {
        OpenPhoto photo = choose(query);
        Setup setup = setup(query, photo);
        return in(
                Lane.OVERLAY,
                progress ->
                        WebPictures.jpeg(photo.overview(setup, query.flag("focus", false), query.flag("held", false))));
    }

    Reply before(Query query) {
        OpenPhoto photo = choose(query);
        // The loupe has moved on.
        lanes.overtake(Lane.LOUPE);
        if (query.flag("distortion", workspace.first().distortion())) {
            Setup setup = setup(query, photo);
            return in(Lane.BEFORE, progress -> WebPictures.png(photo.beforeStraightening(setup, region(query, photo))));
        }
        return in(Lane.BEFORE, progress -> WebPictures.png(photo.before(region(query, photo))));
    }

    Reply after(Query query) {
        OpenPhoto photo = choose(query);
        Setup setup = setup(query, photo);
        return in(
                Lane.LOUPE,
                progress -> WebPictures.png(
                        photo.after(setup, region(query, photo), query.flag("draft", false), progress)));
    }

    Reply glimpse(Query query) {
        OpenPhoto photo = choose(query);
        Setup setup = setup(query, photo);
        return in(Lane.LOUPE, progress -> WebPictures.png(photo.glimpse(setup, region(query, photo), progress)));
    }

    Reply findings(Query query) {
        OpenPhoto photo = choose(query);
        Setup setup = setup(query, photo);
        return in(Lane.SURVEY, progress -> {
            boolean solved = photo.solved(setup).isPresent();
            return Reply.json(Captions.of(photo.findings(setup), solved));
        });
    }

    /** Only the whole result shows all that is held back. */
    Reply whole(Query query) {
        OpenPhoto photo = choose(query);
        Setup setup = setup(query, photo);
        return in(Lane.WHOLE, progress -> Reply.json(Captions.of(photo.solve(setup), true)));
    }

    /** Gets a photo ready without choosing it. What is wrong with it is told once it is chosen. */
    Reply prepare(Query query) {
        boolean prepared;
        try {
            prepared = workspace.compute(() -> photos.prepare(workspace.source(query), workspace.setup(query)));
        } catch (Refusal | CancellationException notNow) {
            prepared = false;
        }
        return Reply.json(Map.of("prepared", prepared));
    }

    /** Cancels the survey and the solving of the open photo. */
    void stop() {
        photos.current().ifPresent(OpenPhoto::stopWork);
    }

    private Reply in(Lane lane, Function<Progress, Reply> work) {
        return lanes.run(lane, progress -> workspace.compute(() -> work.apply(progress)));
    }

    private OpenPhoto choose(Query query) {
        PhotoSource source = workspace.source(query);
        if (!query.text("edition").map(source.stamp().edition()::equals).orElse(true)) {
            throw new SavedAgain();
        }
        return photos.choose(source);
    }

    private Setup setup(Query query, OpenPhoto photo) {
        Setup setup = workspace.setup(query);
        if (photo.want(setup)) {
            lanes.overtake(Lane.LOUPE);
        }
        return setup;
    }

    private static Region region(Query query, OpenPhoto photo) {
        Region region = Values.region(query.text("crop").orElse(""));
        Region frame = photo.uprightFrame();
        if (!region.within(frame).equals(region)) {
            throw new Refusal(
                    "the crop reaches outside the photo's " + frame.width() + "x" + frame.height() + " pixels");
        }
        return region;
    }
}
