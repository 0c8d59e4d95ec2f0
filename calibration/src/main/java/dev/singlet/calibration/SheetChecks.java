package dev.singlet.calibration;

import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.calibration.geometry.Tiles;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.PatchRecord.Fate;
import dev.singlet.profiles.ProfileEntry;
import java.util.ArrayList;
import java.util.List;

/** What can have gone wrong with a sheet, and where. */
final class SheetChecks {
    /** Each way: enough for whole per cents. */
    private static final int COVERAGE_POINTS = 50;

    /** Each way: the tiles in which the frame off the sheet is reported. */
    private static final int GAP_TILES = 16;

    private final ProfileEntry entry;
    private final Region frame;
    private final Pixels lit;
    private final Pixels onSheet;

    /** @param lit the image circle */
    SheetChecks(ProfileEntry entry, Pixels lit) {
        this.entry = entry;
        this.lit = lit;
        frame = entry.stored().frame();
        onSheet =
                Pixels.within(entry.patches().stream().map(PatchRecord::region).toList());
    }

    List<Check> checks() {
        FitQuality quality = entry.quality();
        double noise =
                Math.sqrt(Math.max(0, Math.pow(quality.heldOutResidual(), 2) - Math.pow(quality.modelError(), 2)));
        double covered = coveredShare();
        return List.of(
                new Check(
                        quality.modelError(),
                        0.1,
                        0.5,
                        "the PSFs explain the shots only roughly; shoot RAW, from a tripod, with the sheet flat, matt and free"
                                + " of reflections"),
                new Check(
                        noise,
                        0.2,
                        0.5,
                        "the shots are noisy; use the lowest ISO, expose the paper to just below white, or take several shots"),
                new Check(
                        share(Fate.CLIPPED),
                        0.1,
                        0.4,
                        "patches are overexposed; shoot a stop darker, or light more evenly"),
                new Check(
                        share(Fate.COVERED) + share(Fate.OUTLIER),
                        0.1,
                        0.4,
                        "patches do not show the pattern; keep the sheet clear of objects, shadows, glare and creases"),
                new Check(
                        1 - covered,
                        0.25,
                        0.75,
                        "the target covers only " + Math.round(100 * covered)
                                + "% of the frame, and the rest is guessed;"
                                + " move closer or print larger, so that it fills the frame"));
    }

    List<Gap> gaps() {
        List<Gap> gaps = new ArrayList<>();
        for (PatchRecord patch : entry.patches()) {
            if (!patch.isUsed() && patch.fate() != Fate.OUTSIDE) {
                gaps.add(new Gap(
                        patch.region(), patch.fate() == Fate.CLIPPED ? Gap.Cause.OVEREXPOSED : Gap.Cause.COVERED));
            }
        }
        for (Region tile : tiles(GAP_TILES)) {
            if (!lit.hasMiddleOf(tile)) {
                gaps.add(new Gap(tile, Gap.Cause.OUTSIDE_IMAGE_CIRCLE));
            } else if (!onSheet.hasMiddleOf(tile)) {
                gaps.add(new Gap(tile, Gap.Cause.NO_TARGET));
            }
        }
        return gaps;
    }

    /** Counted on a grid of points, since the box round a turned sheet holds much that is not sheet. */
    private double coveredShare() {
        return tiles(COVERAGE_POINTS).stream()
                .filter(lit::hasMiddleOf)
                .mapToInt(tile -> onSheet.hasMiddleOf(tile) ? 1 : 0)
                .average()
                .orElse(0);
    }

    private List<Region> tiles(int eachWay) {
        return Tiles.of(frame, eachWay, eachWay);
    }

    private double share(Fate fate) {
        return (double) count(fate) / (entry.patches().size() - count(Fate.OUTSIDE));
    }

    private long count(Fate fate) {
        return entry.patches().stream()
                .map(PatchRecord::fate)
                .filter(fate::equals)
                .count();
    }
}
