package dev.singlet.correction.scene;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.PsfError;
import dev.singlet.correction.estimate.SceneDepth;
import dev.singlet.correction.estimate.SensorFrame;
import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.estimate.focus.DepthSearch;
import dev.singlet.correction.estimate.focus.StateSearch;
import dev.singlet.correction.forward.DepthLayers;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.forward.Optics;
import dev.singlet.correction.forward.SubjectPlane;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.psf.LensBlur;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * All that is found out about a photo before it is solved. It does not depend on the strength or the method, so one
 * survey serves any number of previews.
 *
 * @param stack the lens at this photo's aperture and distance, round its subject
 * @param modelError see {@link LensBlur#modelError}
 * @param state the aperture and distance, where they were looked for
 * @param shownFNumber the aperture, where only the photo tells it
 * @param notes what the user should know, one sentence each
 */
public record SceneModel(
        SensorFrame sensor,
        WorkingFrame working,
        FocusStack stack,
        double modelError,
        SceneDepth depth,
        Optional<LensState> state,
        OptionalDouble shownFNumber,
        List<String> notes) {
    /** A field with no profile behind it may be any blur, and is the caller's word unless a lens fits it this well. */
    private static final double CLEARLY_A_LENS = 0.1;

    /** From this {@link #mismatch} on, where the lens seems to fit is chance. */
    private static final double ANOTHER_LENS = 0.25;

    /** A lens model errs by a slightly other lens, and not by noise in the PSFs. That rings about this share as much. */
    private static final double SMOOTH_ERROR = 0.18;

    /** The solver's layers have their shares at every so many cells. */
    static final int CELLS_A_POINT = 4;

    /** The share of the work that is done once the lens's state is found. */
    private static final double STATE_FOUND = 0.35;

    /** Takes the blur as it was measured. */
    public static SceneModel trusting(Photo photo, @Nullable Plane present, LensBlur blur) {
        requireOneStop(blur);
        SensorFrame sensor = SensorFrame.of(photo, present, blur);
        WorkingFrame working = WorkingFrame.of(sensor, WorkingFrame.reductionFor(sensor.bounds(), 0));
        return new SceneModel(
                sensor,
                working,
                new FocusStack(new Optics.Fixed(blur.field()), SubjectPlane.IN_FOCUS, working.reduction()),
                PsfError.settled(
                        working.reduction() == 1 ? sensor.part(sensor.bounds()) : sensor.asStored(sensor.bounds()),
                        blur),
                SceneDepth.flat(working.bounds()),
                Optional.empty(),
                OptionalDouble.empty(),
                List.of());
    }

    /** Finds the photo's own aperture and focus, and the depth of at least the region that is wanted. */
    public static SceneModel of(Photo photo, Region wanted, LensBlur blur, KnownLens lens, Progress progress) {
        Optional<LensModel> model = lens.model();
        if (blur.equipment().lens().isEmpty()
                && model.filter(known -> known.misfit() < CLEARLY_A_LENS).isEmpty()) {
            return trusting(photo, null, blur);
        }
        SensorFrame sensor = SensorFrame.of(photo, null, blur);
        WorkingFrame working = WorkingFrame.of(
                sensor, WorkingFrame.reductionFor(sensor.bounds(), LensModel.typicalRadius(blur.field())));
        Optional<StateSearch.Found> found = model.flatMap(known -> StateSearch.in(
                working, lens.focusedAt(LensSetting.of(photo).distanceMetres()), known, blur.modelError()));
        progress.reached(STATE_FOUND);
        if (found.isEmpty()) {
            requireOneStop(blur);
        }
        FocusStack stack = new FocusStack(
                found.<Optics>map(one -> new Optics.Modelled(model.orElseThrow(), one.state()))
                        .orElseGet(() -> new Optics.Measured(blur.field())),
                found.map(StateSearch.Found::subject).orElse(SubjectPlane.IN_FOCUS),
                working.reduction());
        Optional<LensState> state = found.map(one ->
                one.state().withDefocus(one.subject().middle() / one.state().opening()));
        double claimed = Math.hypot(
                blur.modelError(),
                SMOOTH_ERROR
                        * state.map(known -> model.orElseThrow().error(known)).orElse(0.0));
        SceneModel scene = of(
                sensor,
                working,
                stack,
                claimed,
                new DepthSearch(stack, claimed).round(working, working.over(wanted), progress.part(STATE_FOUND, 1)));
        return new SceneModel(
                sensor,
                working,
                stack,
                scene.modelError,
                scene.depth,
                state,
                state.isPresent() && lens.opening().isEmpty()
                        ? OptionalDouble.of(lens.fNumberAt(state.get().opening()))
                        : OptionalDouble.empty(),
                model.isPresent()
                        ? List.of()
                        : List.of(
                                "no lens model explains the profile's blur, so it cannot follow the focus; it is removed as it was measured, which is right only at the calibrated focus"));
    }

    /** Behind a lens whose state is known, and which claims this model error. */
    public static SceneModel of(
            SensorFrame sensor, WorkingFrame working, FocusStack stack, double claimed, SceneDepth depth) {

        double shown = PsfError.settled(
                working.observation(), new LensBlur(DepthLayers.atSubject(stack, working.bounds()), claimed));
        // Away from the subject its blur is wrong in ways that the layers are not.
        double error = depth.steps().length == 1 ? shown : Math.min(claimed, shown);
        return new SceneModel(
                sensor, working, stack, error, depth, Optional.empty(), OptionalDouble.empty(), List.of());
    }

    private static void requireOneStop(LensBlur blur) {
        if (blur.equipment().lens().filter(KnownLens::isAmbiguous).isPresent()) {
            throw new Refusal("its aperture is unknown, and the profile has several; say which was used with "
                    + Setting.APERTURE);
        }
    }

    /** As it was read. */
    public Photo photo() {
        return sensor.photo();
    }

    /** Whether the blur is the caller's word, so that nothing is looked for and nothing is checked. */
    public boolean isTrusted() {
        return stack.optics() instanceof Optics.Fixed;
    }

    /** From 0 to 1: how far the photo's detail speaks for another lens. */
    public double mismatch() {
        return depth.meanMismatch();
    }

    /** Whether the lens explains none of the photo. */
    public boolean isRefuted() {
        return mismatch() >= ANOTHER_LENS;
    }

    /** Whether parts of the scene lie at other depths than its subject. */
    public boolean isDeep() {
        return depth.steps().length > 1 && !isRefuted();
    }

    /** The same with a model error of at most this. */
    public SceneModel doubtingAtMost(double most) {
        return new SceneModel(sensor, working, stack, Math.min(modelError, most), depth, state, shownFNumber, notes);
    }

    /** The layers in a part of the working frame that starts at a cell's corner. */
    public DepthLayers layers(Region part) {
        return layers(part, part, working.reduction());
    }

    /** The same in the whole frame's pixels. */
    public DepthLayers unreducedLayers(Region part) {
        return layers(part, working.under(part).within(sensor.bounds()), 1);
    }

    private DepthLayers layers(Region part, Region pixels, int reduction) {
        Map<Integer, FrameMap> shares = new HashMap<>();
        for (int step : depth.steps()) {
            Plane cells = depth.shares().get(step).crop(Cells.under(part));
            if (Vectors.peak(cells.samples()) > 0) {
                shares.put(step, Cells.onFrame(cells, pixels, CELLS_A_POINT));
            }
        }
        return new DepthLayers(stack, pixels, reduction, shares);
    }
}
