package dev.singlet.calibration;

import dev.singlet.calibration.estimation.Brightness;
import dev.singlet.calibration.estimation.NodeGrid;
import dev.singlet.calibration.estimation.NodeKernels;
import dev.singlet.calibration.estimation.PairSurvey;
import dev.singlet.calibration.estimation.Tally;
import dev.singlet.calibration.scenes.Alignment;
import dev.singlet.calibration.scenes.Coverage;
import dev.singlet.calibration.scenes.SceneKernels;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.model.LensGeometry;
import dev.singlet.profiles.model.PsfSample;
import dev.singlet.profiles.model.PsfShot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Measures the PSFs in pairs of shots of ordinary scenes. */
final class SceneMeasurement {
    /** With a smaller share of the frame measured, the rest would be a guess. */
    private static final double LEAST_SHARE = 0.15;

    /** Node spacings along the longer side, unless the nodes would stand closer than this many pixels. */
    private static final double INTERVALS = 15;

    private static final double LEAST_SPACING_PIXELS = 96;

    /** At full size; most fits settle in three. */
    private static final int MOST_SWEEPS = 5;

    /** The share of the time that aligning takes. */
    private static final double ALIGNED = 0.4;

    private SceneMeasurement() {}

    static Measured of(
            ScenePairing given, List<Inspection> all, LensGeometry geometry, List<String> notes, Progress progress) {
        Alignment alignment = Alignment.of(
                given.pairs().stream().map(ScenePairing.Pair::photos).toList(),
                given.shots().lit(),
                progress.part(0, ALIGNED));
        ScenePairing pairing = new ScenePairing(
                alignment.used().stream().map(given.pairs()::get).toList());
        Inspection first = given.pairs().get(0).wideOpen();
        Region frame = first.sensor().bounds();
        Coverage coverage = alignment.coverage(frame);
        if (coverage.share(Coverage.State.MEASURED) < LEAST_SHARE) {
            throw first.shot()
                    .refused(
                            "no target was found, and the scenes have too little texture that is the same wide open and"
                                    + " stopped down; shoot something far and still, with fine detail all over the frame and no part overexposed");
        }
        notes.addAll(pairing.notesOn(all));
        NodeGrid grid = NodeGrid.of(
                frame.width(),
                frame.height(),
                Math.max(LEAST_SPACING_PIXELS, Math.max(frame.width(), frame.height()) / INTERVALS));
        int channels = first.sensor().channels();
        List<SceneKernels> measured = new ArrayList<>();
        List<Brightness> lights = new ArrayList<>();
        for (int channel = 0; channel < channels; channel++) {
            Progress part = progress.part(ALIGNED, 1).part((double) channel / channels, (channel + 1.0) / channels);
            PairSurvey survey = new PairSurvey(alignment.views(channel));
            lights.add(survey.brightness());
            measured.add(SceneKernels.of(survey.fit(grid, MOST_SWEEPS, part), frame));
        }
        List<NodeKernels> kernels = measured.stream().map(SceneKernels::kernels).toList();
        Tally total = measured.stream().map(SceneKernels::tally).reduce(Tally.NONE, Tally::plus);
        if (!(total.residual() < Measurement.USELESS_RESIDUAL)) {
            throw first.shot()
                    .refused(
                            "no blur explains how the scenes differ wide open and stopped down; shoot them again in still air and good light, without touching the focus");
        }
        FitQuality quality = new FitQuality(total.residual(), total.modelError());
        List<PatchRecord> patches =
                coverage.tiles().stream().map(SceneMeasurement::patchOf).toList();
        ProfileEntry entry = ProfileEntry.of(
                        new Aperture(geometry.fNumber()),
                        ProfileEntry.Source.SHARP_SHOT,
                        NodeKernels.fieldOf(kernels),
                        quality)
                .withSetting(geometry.setting())
                .withScenes()
                .withPatches(patches)
                .withStyle(alignment.style());
        List<Gap> gaps =
                coverage.tiles().stream().flatMap(tile -> gapOf(tile).stream()).toList();
        noteGaps(gaps, frame, patches.size(), notes);
        List<PsfSample> samples =
                Modelling.lit(NodeKernels.samplesOf(kernels), Optional.of(lights.get(channels / 2)), entry.style());
        return new Measured(
                geometry.sensor(),
                entry,
                pairing.shots(),
                gaps,
                checks(coverage, quality),
                List.of(new PsfShot(PsfShot.Kind.SCENE, OptionalDouble.empty(), samples)));
    }

    private static PatchRecord patchOf(Coverage.Tile tile) {
        PatchRecord.Fate fate =
                switch (tile.state()) {
                    case MEASURED -> PatchRecord.Fate.USED;
                    case BLANK -> PatchRecord.Fate.COVERED;
                    case UNLIT -> PatchRecord.Fate.OUTSIDE;
                    case CLIPPED -> PatchRecord.Fate.CLIPPED;
                    case MOVED_OR_NEARER -> PatchRecord.Fate.OUTLIER;
                };
        return new PatchRecord(tile.region(), fate, OptionalDouble.empty());
    }

    private static Optional<Gap> gapOf(Coverage.Tile tile) {
        return switch (tile.state()) {
            case MEASURED -> Optional.empty();
            case UNLIT -> Optional.of(new Gap(tile.region(), Gap.Cause.OUTSIDE_IMAGE_CIRCLE));
            case BLANK -> Optional.of(new Gap(tile.region(), Gap.Cause.NO_TEXTURE));
            case CLIPPED -> Optional.of(new Gap(tile.region(), Gap.Cause.OVEREXPOSED));
            case MOVED_OR_NEARER -> Optional.of(new Gap(tile.region(), Gap.Cause.MOVED_OR_NEARER));
        };
    }

    private static void noteGaps(List<Gap> gaps, Region frame, int tiles, List<String> notes) {
        List<String> parts = new ArrayList<>();
        for (Gap.Cause cause : Gap.Cause.values()) {
            List<Region> regions = gaps.stream()
                    .filter(gap -> gap.cause() == cause)
                    .map(Gap::region)
                    .toList();
            if (!regions.isEmpty() && cause != Gap.Cause.OUTSIDE_IMAGE_CIRCLE) {
                parts.add(Math.round(100.0 * regions.size() / tiles) + "% " + cause.words() + " ("
                        + FrameParts.named(regions, frame) + ")");
            }
        }
        if (!parts.isEmpty()) {
            notes.add("parts of the frame took their blur from others as far from its middle: "
                    + String.join("; ", parts));
        }
    }

    private static List<Check> checks(Coverage coverage, FitQuality quality) {
        double measured = coverage.share(Coverage.State.MEASURED);
        return List.of(
                new Check(
                        quality.modelError(),
                        0.15,
                        0.5,
                        "the PSFs explain the scenes only roughly; shoot RAW, in still air, with everything far away and at one focus"),
                new Check(
                        1 - measured,
                        0.25,
                        0.75,
                        "only " + Math.round(100 * measured)
                                + "% of the frame was measured; add a pair with far, still detail in the"
                                + " other parts, and against sky or ground one with the camera upside down"));
    }
}
