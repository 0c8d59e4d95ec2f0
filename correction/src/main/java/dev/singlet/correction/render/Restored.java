package dev.singlet.correction.render;

import dev.singlet.correction.estimate.SceneModel;
import dev.singlet.imaging.photo.Photo;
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

    /** With the survey's notes, and a warning if much was held back. */
    public static Restored of(Photo photo, FrameMap heldBack, SceneModel survey) {
        List<String> notes = new ArrayList<>(survey.notes());
        if (survey.isRefuted()) {
            notes.add(
                    "left as it was: its blur is not this lens's at any focus or aperture; check that the profile is for this lens, and that the photo is not cropped, shaken or already sharpened");
        } else if (heldBack.mean() >= MUCH) {
            notes.add("about " + Math.round(10 * heldBack.mean()) * 10
                    + "% of it is left as it was, where the lens's blur does not explain it: "
                    + (survey.depth().filter(depth -> !depth.isFlat()).isPresent()
                            ? "it is probably far out of focus there, or moved; otherwise check that the profile is for this lens"
                            : "it was probably taken at another focus or aperture, or through another lens"));
        }
        return new Restored(photo, heldBack, List.copyOf(notes));
    }

    public boolean isUnchanged() {
        return heldBack.mean() == 1;
    }
}
