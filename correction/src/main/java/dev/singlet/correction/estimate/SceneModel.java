package dev.singlet.correction.estimate;

import dev.singlet.correction.estimate.focus.DepthLayers;
import dev.singlet.correction.estimate.focus.DepthMap;
import dev.singlet.correction.render.Bokeh;
import dev.singlet.correction.render.HarmCheck;
import dev.singlet.correction.solve.crosschannel.FieldShape;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.parallel.Lazy;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that is found out about a photo before it is solved. It does not depend on the strength or the method, so one
 * survey serves any number of previews.
 *
 * @param photo as it was read
 * @param observation its light, with the camera's style undone
 * @param blur the lens at this photo's aperture and depths
 * @param modelError see {@link LensBlur#modelError}
 * @param depth empty where the blur is taken as it was measured
 * @param discs see {@link Bokeh}
 * @param unexplained the share of each place that is left as it was, because the lens does not explain it
 * @param check empty if the result is to be believed
 * @param notes what the user should know, one sentence each
 * @param shapes what previews need to know of the whole blur; worked out for the first
 */
public record SceneModel(
        Photo photo,
        Observation observation,
        LayeredField blur,
        double modelError,
        Optional<DepthMap> depth,
        Optional<LayeredField> discs,
        FrameMap unexplained,
        Optional<HarmCheck> check,
        List<String> notes,
        Supplier<List<FieldShape>> shapes) {
    /** Where this share of the telling windows is against the lens, holding back begins; from the next on it is complete. */
    private static final double DOUBTED = 0.5;

    private static final double REFUTED = 0.8;

    /** A field with no profile behind it may be any blur, and is the caller's word unless a lens fits it this well. */
    private static final double CLEARLY_A_LENS = 0.1;

    /** The error that predicting adds, for a lens whose rays have all moved by its blur's radius, as a share of its misfit. */
    private static final double ERROR_OF_PREDICTION = 0.2;

    private SceneModel(
            Photo photo,
            Observation observation,
            LayeredField blur,
            double modelError,
            Optional<DepthMap> depth,
            Optional<LayeredField> discs,
            FrameMap unexplained,
            Optional<HarmCheck> check,
            List<String> notes) {
        this(
                photo,
                observation,
                blur,
                modelError,
                depth,
                discs,
                unexplained,
                check,
                notes,
                new Lazy<>(() -> FieldShape.ofScales(blur)));
    }

    /** Takes the blur as it was measured. */
    public static SceneModel trusting(Photo photo, @Nullable Plane present, LensBlur blur) {
        return asMeasured(photo, observe(photo, present, blur), blur, false, List.of());
    }

    /** Finds the photo's own aperture and focus, as far as the lens can be modelled; {@code quick} looks less closely. */
    public static SceneModel of(Photo photo, LensBlur blur, KnownLens lens, boolean quick, Progress progress) {
        Observation observation = observe(photo, null, blur);

        Optional<LensModel> model = lens.model();

        if (blur.equipment().lens().isEmpty()
                && model.filter(known -> known.misfit() < CLEARLY_A_LENS).isEmpty()) {
            return asMeasured(photo, observation, blur, false, List.of());
        }
        Optional<DepthMap> depth =
                model.flatMap(known -> DepthMap.of(observation, known, lens.opening(), quick, progress));
        if (depth.isEmpty()) {
            return asMeasured(
                    photo,
                    observation,
                    blur,
                    true,
                    model.isPresent()
                            ? List.of()
                            : List.of(
                                    "the profile's blur is not that of a simple lens, so it cannot follow the focus; it is removed as it was measured, which is right only at the calibrated focus"));
        }
        DepthMap map = depth.get();
        PsfField frame = blur.field();
        if (map.isOfAnotherLens()) {
            return new SceneModel(
                    photo,
                    observation,
                    LayeredField.of(frame),
                    blur.modelError(),
                    Optional.empty(),
                    Optional.empty(),
                    FrameMap.constant(1, frame.width(), frame.height()),
                    Optional.empty(),
                    List.of());
        }
        boolean asFitted =
                map.isAt(LensState.CALIBRATED.withOpening(lens.opening().orElse(1)));
        LayeredField layers = asFitted ? LayeredField.of(frame) : DepthLayers.of(map, model.orElseThrow());

        double moved = Math.min(
                1,
                model.orElseThrow().distanceFromMeasured(map.state())
                        / model.orElseThrow().blurRadius());
        double error = Math.hypot(
                blur.modelError(),
                asFitted ? 0 : ERROR_OF_PREDICTION * model.orElseThrow().misfit() * (map.isFlat() ? moved : 1));
        Plane held = Planes.map(
                map.unexplained().grid(),
                against -> Math.max(0, Math.min(1, (against - DOUBTED) / (REFUTED - DOUBTED))));
        return new SceneModel(
                photo,
                observation,
                layers,
                settled(observation, layers, error),
                depth,
                Bokeh.of(map, layers),
                new FrameMap(map.isFlat() ? new Plane(1, 1) : held, frame.width(), frame.height()),
                Optional.of(HarmCheck.of(frame, !map.isFlat())),
                List.of());
    }

    private static Observation observe(Photo photo, @Nullable Plane present, LensBlur blur) {
        return Observation.of(blur.equipment().style().undo(photo), present, blur.field());
    }

    private static SceneModel asMeasured(
            Photo photo, Observation observation, LensBlur blur, boolean checked, List<String> notes) {
        if (blur.equipment().lens().filter(KnownLens::isAmbiguous).isPresent()) {
            throw new Refusal("its aperture is unknown, and the profile has several; say which was used with "
                    + Setting.APERTURE);
        }
        LayeredField layers = LayeredField.of(blur.field());
        return new SceneModel(
                photo,
                observation,
                layers,
                settled(observation, layers, blur.modelError()),
                Optional.empty(),
                Optional.empty(),
                FrameMap.constant(0, blur.field().width(), blur.field().height()),
                checked ? Optional.of(HarmCheck.of(blur.field(), false)) : Optional.empty(),
                notes);
    }

    private static double settled(Observation observation, LayeredField layers, double claimed) {
        double shown = PsfError.settled(observation, new LensBlur(layers.mixed(), claimed));
        // Between its nodes a mix of depths is wrong in ways that the layers are not.

        return layers.isFlat() ? shown : Math.min(claimed, shown);
    }

    /** Whether the lens explains none of the photo. */
    public boolean isRefuted() {
        return unexplained.mean() == 1;
    }

    /** How soft the result will be at each place: the radius of its disc, in pixels. */
    public FrameMap softness() {
        return discs.map(Bokeh::leastRadius)
                .orElseGet(() -> FrameMap.constant(0, unexplained.width(), unexplained.height()));
    }
}
