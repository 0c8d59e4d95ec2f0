package dev.singlet.correction.render;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.FrameMap;
import java.util.ArrayList;
import java.util.List;

/**
 * A corrected photo, or a region of one, with what the user should know about it.
 *
 * @param heldBack the share of each place that was left as it was, over the frame of {@code photo}
 * @param notes one sentence each
 */
public record Restored(Photo photo, FrameMap heldBack, List<String> notes) {
    /** Holding back this share of a picture is worth a warning. */
    private static final double MUCH = 0.25;

    /** Up to the first weight the photo only makes a correction gentler; from the second on a place is as good as left. */
    private static final double GENTLE = 0.3;

    private static final double HELD = 0.9;

    /** With the scene's notes, and a warning if much was held back. */
    public static Restored of(Photo photo, FrameMap heldBack, SceneModel scene) {
        List<String> notes = new ArrayList<>(scene.notes());
        if (scene.isRefuted()) {
            notes.add(
                    "left as it was: its blur is not this lens's at any focus or aperture; check that the profile is for this lens, and that the photo is not cropped, shaken or already sharpened");
        } else if (heldBack.mean() >= MUCH) {
            notes.add("about " + Math.round(10 * heldBack.mean()) * 10
                    + "% of it is left as it was, where the lens's blur does not explain it: "
                    + (scene.isDeep()
                            ? "it is probably far out of focus there, or moved; otherwise check that the profile is for this lens"
                            : "it was probably taken at another focus or aperture, or through another lens"));
        }
        return new Restored(photo, heldBack, List.copyOf(notes));
    }

    /** What counts as held back, from the photo's weight in the cells of a frame. */
    static FrameMap heldBack(Plane refused, Region frame) {
        return Cells.onFrame(
                Planes.map(refused, weight -> Math.max(0, Math.min(1, (weight - GENTLE) / (HELD - GENTLE)))), frame, 1);
    }

    /** The photo as it is, with what can be said before it is solved. */
    public static Restored unsolved(SceneModel scene) {
        Region frame = scene.sensor().bounds();
        return of(
                scene.photo(),
                scene.isRefuted()
                        ? FrameMap.constant(1, frame.width(), frame.height())
                        : heldBack(scene.depth().refused(), frame),
                scene);
    }

    public boolean isUnchanged() {
        return heldBack.mean() == 1;
    }
}
