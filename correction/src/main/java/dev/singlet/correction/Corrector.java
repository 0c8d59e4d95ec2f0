package dev.singlet.correction;

import dev.singlet.correction.render.Renderer;
import dev.singlet.correction.render.Restored;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.Sharpening;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.correction.solve.crosschannel.CrossChannel;
import dev.singlet.correction.solve.hyperlaplacian.HyperLaplacian;
import dev.singlet.correction.solve.linear.StreamFilter;
import dev.singlet.correction.solve.mptv.Mptv;
import dev.singlet.correction.solve.stochastic.Stochastic;
import dev.singlet.correction.solve.uniform.WholeFrameSolve;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.MeasuredStop;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Removes a lens's blur from photos. Keep it for a batch: what it works out about the lens is reused. What the user
 * should know about a result, such as that much of it was left as it was, is added to its {@link Photo#notes}.
 */
public final class Corrector {
    /** About the share of a correction's time that {@link #survey} takes. */
    @Internal
    public static final double SURVEY_SHARE = 0.35;

    /** For a field that comes without a profile. Only the change of coma with distance depends on it. */
    private static final double NOMINAL_STOP = 5.6;

    private final LensBlur blur;
    private final CorrectionSettings settings;

    /** Empty where the blur is to be taken as it is. */
    private final Optional<KnownLens> lens;

    private Corrector(LensBlur blur, CorrectionSettings settings) {
        this.blur = blur;
        this.settings = settings;
        // One kernel for a whole frame, with no profile behind it, is the caller's word and need not be a lens's.
        lens = settings.focus() == Focus.PROFILE
                ? Optional.empty()
                : blur.equipment()
                        .lens()
                        .or(() -> Optional.of(blur.field())
                                .filter(field -> field.columns() * field.rows() > 1)
                                .map(field -> KnownLens.of(
                                        List.of(new MeasuredStop(NOMINAL_STOP, field)),
                                        OptionalDouble.of(NOMINAL_STOP))));
    }

    public static Corrector of(LensBlur blur, CorrectionSettings settings) {
        return new Corrector(blur, settings);
    }

    /** The sharp photo. Its light may lie below 0 or far above 1. */
    public Photo correct(Photo photo, Progress progress) {
        return correct(photo, photo.picture().bounds(), progress);
    }

    /** One region of the sharp photo, in sensor coordinates. The whole photo is looked at, but only this is solved. */
    public Photo correct(Photo photo, Region region, Progress progress) {
        requireInside(region, photo.picture().bounds());
        Restored restored =
                restore(survey(photo, progress.part(0, SURVEY_SHARE)), region, progress.part(SURVEY_SHARE, 1));
        return restored.photo().withNotes(restored.notes());
    }

    /** The sharp photo with its depth, the places that were held back, and what else was found. */
    public CorrectedPhoto examine(Photo photo, Progress progress) {
        SceneModel scene = survey(photo, progress.part(0, SURVEY_SHARE));
        return new CorrectedPhoto(scene, restore(scene, photo.picture().bounds(), progress.part(SURVEY_SHARE, 1)));
    }

    /**
     * What corrects the frames of a stream that starts with this one. They share its size, channels and noise. Any one
     * thread may use it at a time, and a result may be overwritten by the next.
     */
    @Internal
    public UnaryOperator<Photo> forStream(Photo first) {
        requireFit(first.picture());
        return lens.isEmpty() && isLinear()
                ? new StreamFilter(first, blur, settings.strength())
                : frame -> correct(frame, Progress.NONE);
    }

    /** The sharp photo, in which the pixels where {@code present} is 0 are filled in. The blur is taken as it is. */
    @Internal
    public Photo correctMasked(Photo photo, @Nullable Plane present, Progress progress) {
        requireFit(photo.picture());
        return restore(
                        SceneModel.trusting(photo, present, blur),
                        photo.picture().bounds(),
                        progress)
                .photo();
    }

    /** The first half of a correction: finds the photo's noise, aperture and focus. */
    @Internal
    public SceneModel survey(Photo photo, Progress progress) {
        return survey(photo, photo.picture().bounds(), progress);
    }

    /** The same, sooner, where only this region will be solved. */
    @Internal
    public SceneModel survey(Photo photo, Region wanted, Progress progress) {
        requireFit(photo.picture());
        return lens.map(known -> SceneModel.of(photo, wanted, blur, known, progress))
                .orElseGet(() -> SceneModel.trusting(photo, null, blur));
    }

    /**
     * A region, filtered at once by the blur as it was calibrated, to be shown until the survey is done. Empty if the aperture is
     * unknown.
     */
    @Internal
    public Optional<Photo> glimpse(Photo photo, Region region) {
        requireFit(photo.picture());
        requireInside(region, photo.picture().bounds());
        if (blur.equipment().lens().filter(KnownLens::isAmbiguous).isPresent()) {
            return Optional.empty();
        }
        Photo part = photo.crop(region);
        PsfField near = PsfFields.sampled(
                region,
                2,
                2,
                blur.field().channels(),
                (x, y, channel) -> blur.field().at(region.x() + x, region.y() + y, channel));
        return Optional.of(
                new StreamFilter(part, new LensBlur(near, blur.modelError(), blur.equipment()), settings.strength())
                        .apply(part));
    }

    /** The second half. The survey may come from another corrector of the same blur, with another strength or method. */
    @Internal
    public Restored restore(SceneModel survey, Region region, Progress progress) {
        requireInside(region, survey.sensor().bounds());
        return new Renderer(
                        survey,
                        settings.forSolver(),
                        this::method,
                        isLinear(),
                        settings.background() == Background.KEEP)
                .render(region, progress);
    }

    private boolean isLinear() {
        return settings.quality() == Quality.FAST && settings.method() == Method.CROSS_CHANNEL;
    }

    private Sharpening method(SceneModel scene, Region part) {
        SolverSettings asked = settings.forSolver();
        return switch (settings.method()) {
            case CROSS_CHANNEL -> new CrossChannel(scene, part, asked);
            case HYPER_LAPLACIAN -> new WholeFrameSolve(scene, part, asked, new HyperLaplacian());
            case MPTV -> new WholeFrameSolve(scene, part, asked, new Mptv());
            case STOCHASTIC -> new WholeFrameSolve(scene, part, asked, new Stochastic(asked));
        };
    }

    private static void requireInside(Region region, Region frame) {
        if (region.isEmpty() || !region.within(frame).equals(region)) {
            throw new Refusal("the crop " + region.x() + "," + region.y() + "," + region.width() + "," + region.height()
                    + " does not lie inside the photo; give x,y,w,h within " + frame.width() + "x" + frame.height());
        }
    }

    private void requireFit(Picture picture) {
        PsfField field = blur.field();
        if (picture.width() != field.width()
                || picture.height() != field.height()
                || picture.channels() != field.channels()) {
            throw new Refusal("the photo has " + picture.width() + "x" + picture.height() + " pixels in "
                    + picture.channels() + " channels, but the blur is for " + field.width() + "x" + field.height()
                    + " in " + field.channels() + "; fit the profile to this photo first");
        }
    }
}
