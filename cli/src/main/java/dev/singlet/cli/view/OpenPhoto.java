package dev.singlet.cli.view;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Memory;
import dev.singlet.pipeline.correct.CorrectRequest;
import dev.singlet.pipeline.correct.Correction;
import dev.singlet.pipeline.correct.PreparedLens;
import dev.singlet.pipeline.display.Display;
import dev.singlet.pipeline.display.FocusMap;
import dev.singlet.pipeline.display.Upright;
import java.util.List;
import java.util.Optional;

/** The photo that is being looked at, with all that has been worked out about it. The memory goes when it does. */
final class OpenPhoto {
    /** Fills the photo's half of a 4K screen. */
    private static final int OVERVIEW_SIDE = 2000;

    /** All that a result depends on besides the photo. */
    record Setup(PreparedLens lens, Controls controls, CorrectRequest request) {
        private List<Object> surveyKey() {
            return List.of(lens, controls.aperture());
        }

        private List<Object> finishKey() {
            return List.of(surveyKey(), controls.distortion(), controls.vignetting());
        }

        List<Object> resultKey() {
            return List.of(lens, controls);
        }
    }

    private final Photo photo;
    private final Picture overview;
    private final Kept<List<Object>, PreparedLens.Surveyed> survey = new Kept<>();
    private final Kept<List<Object>, Picture> finishedOverview = new Kept<>();
    private final Kept<List<Object>, PreparedLens.Corrected> whole = new Kept<>();

    OpenPhoto(Photo photo) {
        this.photo = photo;
        overview = Display.scaled(photo, overviewSide());
    }

    Photo photo() {
        return photo;
    }

    Region uprightFrame() {
        return Upright.shown(frame(), photo.metadata().orientation());
    }

    Picture overview() {
        return overview;
    }

    /** The overview with its lines straightened and its corners brightened as asked, and the maps laid over it. */
    Picture overview(Setup setup, boolean focus, boolean heldBack) {
        Picture shown = setup.controls().distortion() || setup.controls().vignetting()
                ? finishedOverview.get(
                        setup.finishKey(),
                        () -> Display.scaled(
                                setup.lens()
                                        .finish(survey(setup), setup.request())
                                        .apply(photo),
                                overviewSide()))
                : overview;
        if (focus || heldBack) {
            // The stripes are drawn in pixels, and should look alike on photos of any size.
            shown = Display.scaled(shown, FocusMap.LONG_SIDE);
        }
        if (focus) {
            shown = FocusMap.tinted(shown, survey(setup).survey(), frame());
        }
        return heldBack
                ? FocusMap.striped(
                        shown, findings(setup).heldBack(), photo.metadata().orientation())
                : shown;
    }

    /** The photo's own pixels, where a region of the upright result comes from. */
    Picture before(Setup setup, Region upright) {
        Region region = stored(upright);
        if (setup.controls().distortion()) {
            region = setup.lens().finish(survey(setup), setup.request()).counterpartOf(region, frame());
        }
        return Display.part(photo, region);
    }

    /** A region of the upright result: cut from the whole if that has been solved, and otherwise solved alone. */
    Picture after(Setup setup, Region upright, Progress progress) {
        Region region = stored(upright);
        Optional<PreparedLens.Corrected> solved = solved(setup);
        if (solved.isPresent()) {
            return Display.part(solved.get().photo(), region);
        }
        PreparedLens.Surveyed surveyed = survey(setup);
        progress.reached(0);
        Photo part = setup.lens()
                .correct(surveyed, setup.request(), region, progress)
                .photo();
        return Display.part(part, part.picture().bounds());
    }

    /** The whole result if there is one, and otherwise what the survey says. */
    PreparedLens.Corrected findings(Setup setup) {
        return solved(setup).orElseGet(() -> PreparedLens.unsolved(survey(setup)));
    }

    Optional<PreparedLens.Corrected> solved(Setup setup) {
        return whole.peek(setup.resultKey());
    }

    PreparedLens.Corrected solve(Setup setup, Progress progress) {
        return whole.get(setup.resultKey(), () -> {
            Picture picture = photo.picture();
            long needed = (long) Correction.SOLVING_BYTES_PER_SAMPLE
                    * picture.width()
                    * picture.height()
                    * picture.channels();
            if (needed > Memory.availableBytes()) {
                throw new Refusal("the whole photo " + Memory.tooLittleFor(needed));
            }
            return setup.lens().correct(survey(setup), setup.request(), frame(), progress);
        });
    }

    void dropResult() {
        whole.drop();
    }

    private PreparedLens.Surveyed survey(Setup setup) {
        return survey.get(setup.surveyKey(), () -> setup.lens().survey(photo, setup.request(), Progress.NONE));
    }

    private Region stored(Region upright) {
        return Upright.toStored(upright, frame(), photo.metadata().orientation());
    }

    private Region frame() {
        return photo.picture().bounds();
    }

    private int overviewSide() {
        return Math.min(OVERVIEW_SIDE, Math.max(frame().width(), frame().height()));
    }
}
