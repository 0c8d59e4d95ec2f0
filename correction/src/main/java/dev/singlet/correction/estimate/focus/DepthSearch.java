package dev.singlet.correction.estimate.focus;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.DepthCues;
import dev.singlet.correction.estimate.SceneDepth;
import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.List;
import java.util.Optional;

/** Finds a photo's depth behind a lens whose state is known, and looks no farther than it must. */
public record DepthSearch(FocusStack stack, double modelError) {
    /** With this share of the votes on one plane, a glance is enough to show that they missed nothing. */
    private static final double UNANIMOUS = 0.95;

    /** In pixels of the working frame: the side of the cues' tiles, and how far round a region they are taken. */
    private static final int TILE = 96;

    private static final int SURROUNDINGS = 128;

    /** The share of the work that is done with the windows. */
    private static final double WINDOWS_JUDGED = 0.3;

    /** The depth of a whole frame. */
    public SceneDepth in(WorkingFrame frame, Progress progress) {
        return flatAtAGlance(frame).orElseGet(() -> of(frame, frame.bounds(), progress));
    }

    /**
     * The depth of a frame of which only a region is wanted. If that is small it is looked at alone, with its surroundings,
     * which then stand for the frame in how common each depth is and how well the lens fits.
     */
    public SceneDepth round(WorkingFrame frame, Region wanted, Progress progress) {
        Region near = aligned(wanted.grown(SURROUNDINGS).within(frame.bounds()));
        Region all = frame.bounds();
        return 2L * near.width() * near.height() > (long) all.width() * all.height()
                ? in(frame, progress)
                : of(frame, near, progress).placed(Cells.under(near), Cells.under(all));
    }

    private static Region aligned(Region region) {
        int left = region.x() / TILE * TILE;
        int top = region.y() / TILE * TILE;
        return new Region(left, top, region.right() - left, region.bottom() - top);
    }

    /** A band across the middle shows a shallow depth, and the frame at half its size any patch that lies far off. */
    private Optional<SceneDepth> flatAtAGlance(WorkingFrame frame) {
        Region all = frame.bounds();
        if (frame.reduction() == 1
                || stack.subject().share() < UNANIMOUS
                || all.height() < 4 * TILE
                || !of(frame, new Region(0, all.height() / 2 / TILE * TILE, all.width(), TILE), Progress.NONE)
                        .isFlat()) {
            return Optional.empty();
        }
        WorkingFrame half = frame.halved();
        return Optional.of(new DepthSearch(stack.halved(), modelError).of(half, half.bounds(), Progress.NONE))
                .filter(depth -> depth.isFlat() && depth.meanMismatch() < SceneDepth.USUAL_MISMATCH)
                .map(depth -> depth.doubled(Cells.under(all)));
    }

    private SceneDepth of(WorkingFrame frame, Region region, Progress progress) {
        List<Plane> windows = WindowCues.of(frame, region, stack, modelError);
        progress.reached(WINDOWS_JUDGED);
        List<Plane> tiles = DepthCues.of(frame.level(), region, stack, modelError, progress.part(WINDOWS_JUDGED, 1));
        return SceneDepth.of(windows, tiles, stack);
    }
}
