package dev.singlet.calibration;

import dev.singlet.calibration.estimation.ChannelSurvey;
import dev.singlet.calibration.estimation.ChannelView;
import dev.singlet.calibration.estimation.NodeGrid;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.model.LensFit;
import dev.singlet.profiles.model.LensGeometry;
import dev.singlet.profiles.model.PsfSample;
import dev.singlet.profiles.model.PsfShot;
import dev.singlet.profiles.psf.PictureStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * Tells why one shot of a sheet is blurrier than another. Some lens draws nearly any one blur, but only the true
 * cause lets one lens draw both.
 */
final class FocusOrAperture {
    /** The rays miss a shot of their own lens by less than half of this, and a shaken one by more. */
    private static final double MOST_MISFIT = 0.15;

    /** Node spacings along the longer side, unless the nodes would stand closer than this many pixels. */
    private static final double INTERVALS = 12;

    private static final double LEAST_SPACING_PIXELS = 64;
    private static final int SWEEPS = 2;

    /** The sharper shot's f-number is tried at these multiples: about one stop down, and two or more. */
    private static final double[] NARROWER = {1.45, 2.2};

    /** A lens that is told of a narrower iris, and still draws the shot best this far open, contradicts that. */
    private static final double SAME_OPENING = 0.85;

    private final PictureStyle style;
    private final Aperture aperture;
    private final boolean sameAperture;
    private final Map<Shot, List<PsfSample>> measured = new HashMap<>();

    /** @param sameAperture whether the files say that all shots have this aperture */
    FocusOrAperture(PictureStyle style, Aperture aperture, boolean sameAperture) {
        this.style = style;
        this.aperture = aperture;
        this.sameAperture = sameAperture;
    }

    /** Whether the focus was turned between them, and neither the iris nor a shaking hand made the difference. */
    boolean isFocus(Inspection sharper, Inspection blurrier) {
        Sensor sensor = sharper.sensor();
        LensGeometry geometry = LensGeometry.of(
                Sensor.of(sensor.width(), sensor.height(), 1),
                aperture.fNumber(),
                LensSetting.UNKNOWN,
                Optional.empty(),
                false);
        PsfShot focused = shot(PsfShot.Kind.SHEET, sharper);
        PsfShot turned = shot(PsfShot.Kind.TURNED, blurrier);
        double byFocus = LensFit.of(geometry, List.of(focused, turned))
                .map(lens -> LensFit.stateOf(lens, geometry, turned.samples()).misfit())
                .orElse(Double.POSITIVE_INFINITY);
        if (!(byFocus < MOST_MISFIT) || sameAperture) {
            return byFocus < MOST_MISFIT;
        }
        PsfShot open = shot(PsfShot.Kind.SHEET, blurrier);
        return DoubleStream.of(NARROWER)
                .mapToObj(ratio -> new PsfShot(
                        PsfShot.Kind.STOPPED_DOWN, OptionalDouble.of(ratio * aperture.fNumber()), focused.samples()))
                .flatMap(narrower -> LensFit.of(geometry, List.of(open, narrower)).stream())
                .map(lens -> LensFit.stateOf(lens, geometry, focused.samples()))
                .noneMatch(state -> state.opening() < SAME_OPENING && state.misfit() < byFocus);
    }

    /** The PSFs of a shot's reference channel, roughly. */
    PsfShot shot(PsfShot.Kind kind, Inspection shot) {
        return new PsfShot(kind, OptionalDouble.empty(), measured.computeIfAbsent(shot.shot(), first -> psfsOf(shot)));
    }

    private List<PsfSample> psfsOf(Inspection shot) {
        Stack stack = Stack.of(List.of(shot), style);
        Region frame = stack.light().bounds();
        Plane pattern = shot.sighting().orElseThrow().render(OwnSheet.canvas(frame));
        ChannelView view = stack.view(pattern, false, stack.light().referenceChannel());
        NodeGrid grid = NodeGrid.of(
                frame.width(),
                frame.height(),
                Math.max(LEAST_SPACING_PIXELS, Math.max(frame.width(), frame.height()) / INTERVALS));
        return new ChannelSurvey(List.of(view), new SortedShots(List.of(shot), List.of()).lit())
                .fit(grid, SWEEPS, Progress.NONE)
                .nodeKernels()
                .samples();
    }
}
