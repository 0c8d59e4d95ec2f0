package dev.singlet.correction;

import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.estimate.SceneModel;
import dev.singlet.correction.render.Bokeh;
import dev.singlet.correction.render.HoldBack;
import dev.singlet.correction.render.Restored;
import dev.singlet.correction.solve.Deconvolution;
import dev.singlet.correction.solve.crosschannel.CrossChannel;
import dev.singlet.correction.solve.highlights.Stars;
import dev.singlet.correction.solve.hyperlaplacian.HyperLaplacian;
import dev.singlet.correction.solve.mptv.Mptv;
import dev.singlet.correction.solve.stochastic.Stochastic;
import dev.singlet.correction.solve.uniform.Tile;
import dev.singlet.correction.solve.uniform.TiledDeconvolution;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.MeasuredStop;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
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

    /** Pixels round a preview, besides the kernel's reach, over which the effect of the cut dies away. */
    private static final int PREVIEW_BORDER = 16;

    /** A preview starts at a multiple of this, so that its coarser scales have the pixels of the whole frame's. */
    private static final int PREVIEW_STEP = 16;

    /** The error of one mixed PSF at each node, in a scene with depth. */
    private static final double ERROR_OF_MIXING = 0.05;

    /** For a field that comes without a profile. Only the change of coma with distance depends on it. */
    private static final double NOMINAL_STOP = 5.6;

    private record Prepared(double modelError, Deconvolution solver) {}

    private final LensBlur blur;
    private final CorrectionSettings settings;

    /** Empty where the blur is to be taken as it is. */
    private final Optional<KnownLens> lens;

    /** Kept for the next photo that has the blur as it was measured. */
    private volatile @Nullable Prepared asMeasured;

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

    /**
     * What corrects the frames of a stream that starts with this one. They share its size, channels and noise. Any one
     * thread may use it at a time.
     */
    @Internal
    public UnaryOperator<Photo> forStream(Photo first) {
        requireFit(first.picture());
        return frame -> correct(frame, Progress.NONE);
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
        requireFit(photo.picture());
        return lens.map(known -> SceneModel.of(photo, blur, known, settings.quality() == Quality.FAST, progress))
                .orElseGet(() -> SceneModel.trusting(photo, null, blur));
    }

    /** The second half. The survey may come from another corrector of the same blur, with another strength or method. */
    @Internal
    public Restored restore(SceneModel survey, Region region, Progress progress) {
        Photo photo = survey.photo();
        Region frame = photo.picture().bounds();
        requireInside(region, frame);
        boolean whole = region.equals(frame);
        if (survey.isRefuted()) {
            progress.reached(1);
            return Restored.of(
                    whole
                            ? Development.demosaiced(photo)
                            : Development.demosaiced(photo).crop(region),
                    survey.unexplained().onFrame(region.width(), region.height()),
                    survey);
        }
        Region solved = whole ? frame : surroundings(survey, region);
        Observation observation =
                whole ? survey.observation() : survey.observation().crop(solved);
        Deconvolution.Solution solution =
                (whole ? forWholeFrame(survey) : forPart(survey, solved, region)).explain(observation, progress);
        Picture sharp = finite(solution.sharp());
        Stars.tidy(sharp, observation);

        FrameMap unexplained =
                whole ? survey.unexplained() : survey.unexplained().part(solved);
        FrameMap held = survey.check()
                .map(check -> check.heldBack(observation, sharp, unexplained))
                .orElse(unexplained);

        Picture look = survey.discs()
                .map(discs -> Bokeh.apply(whole ? discs : discs.part(solved), sharp))
                .orElse(sharp);
        solution.unexplained()
                .ifPresent(rest -> Parallel.forEach(
                        look.channels(),
                        c -> Vectors.add(
                                look.plane(c).samples(), 1, rest.plane(c).samples())));
        HoldBack.apply(look, observation, held);

        Region wanted = region.moved(-solved.x(), -solved.y());
        Photo result = whole ? photo.with(look) : photo.crop(region).with(look.crop(wanted));
        return Restored.of(blur.equipment().style().redo(result), whole ? held : held.part(wanted), survey);
    }

    /** The region with all that throws light into it. */
    private static Region surroundings(SceneModel survey, Region region) {
        Region reach = region.grown(survey.blur().radiusIn(region) + PREVIEW_BORDER)
                .within(survey.photo().picture().bounds());
        int left = reach.x() / PREVIEW_STEP * PREVIEW_STEP;
        int top = reach.y() / PREVIEW_STEP * PREVIEW_STEP;
        return new Region(left, top, reach.right() - left, reach.bottom() - top);
    }

    private Deconvolution forWholeFrame(SceneModel survey) {
        if (!survey.blur().isFlat() || !survey.blur().grid().equals(blur.field())) {
            asMeasured = null;
            return prepare(survey.blur(), survey);
        }
        Prepared kept = asMeasured;
        if (kept == null || kept.modelError != survey.modelError()) {
            kept = new Prepared(survey.modelError(), prepare(survey.blur(), survey));
            asMeasured = kept;
        }
        return kept.solver;
    }

    private Deconvolution forPart(SceneModel survey, Region solved, Region region) {
        Region wanted = region.grown(
                        survey.discs().map(discs -> discs.radiusIn(region)).orElse(0))
                .within(solved);
        return settings.method() == Method.CROSS_CHANNEL
                ? CrossChannel.ofPart(
                        survey.blur(),
                        survey.softness(),
                        survey.shapes().get(),
                        solved,
                        wanted,
                        survey.modelError(),
                        settings)
                : prepare(survey.blur().part(solved), survey);
    }

    private Deconvolution prepare(LayeredField layers, SceneModel survey) {
        double modelError = survey.modelError();
        return switch (settings.method()) {
            case CROSS_CHANNEL -> CrossChannel.of(layers, survey.softness(), modelError, settings);
            case HYPER_LAPLACIAN -> tiled(layers, modelError, new HyperLaplacian());
            case MPTV -> tiled(layers, modelError, new Mptv());
            case STOCHASTIC -> tiled(layers, modelError, new Stochastic(settings));
        };
    }

    /** These methods take one PSF for a place, and are as much more careful as mixing the depths makes it less sure. */
    private Deconvolution tiled(LayeredField layers, double modelError, Tile.Solver solver) {
        return new TiledDeconvolution(
                new LensBlur(layers.mixed(), layers.isFlat() ? modelError : Math.hypot(modelError, ERROR_OF_MIXING)),
                settings,
                solver);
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

    private static Picture finite(Picture picture) {
        for (Plane plane : picture.planes()) {
            for (float sample : plane.samples()) {
                if (!Float.isFinite(sample)) {
                    throw new Refusal("the solver did not converge; check that the blur belongs to this photo, "
                            + "or lower the strength");
                }
            }
        }
        return picture;
    }
}
