package dev.singlet.correction;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.render.Restored;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Plane;
import java.util.ArrayList;
import java.util.List;

/**
 * A corrected photo with what was found in it. The maps are smaller than the photo and cover the same frame, so scale them to
 * its size.
 */
public final class CorrectedPhoto {
    private final Photo photo;
    private final Plane defocus;
    private final Plane heldBack;
    private final List<Finding> findings;

    CorrectedPhoto(SceneModel scene, Restored restored) {
        photo = restored.photo().withNotes(restored.notes());
        defocus = Cells.sum(
                scene.depth().shares(),
                step -> 2 * (scene.stack().subject().middle() + scene.stack().behindSubject(step)));
        heldBack = restored.heldBack().grid();
        List<Finding> found = new ArrayList<>();
        if (scene.isRefuted()) {
            found.add(new Finding.AnotherLens());
        }
        scene.shownFNumber().ifPresent(fNumber -> found.add(new Finding.ApertureShown(fNumber)));
        scene.state()
                .ifPresent(state -> found.add(
                        new Finding.SubjectDefocus(2 * scene.stack().subject().middle())));
        if (scene.isDeep()) {
            found.add(new Finding.Depth());
        }
        if (scene.sensor().bad().count() > 0) {
            found.add(new Finding.Mended(scene.sensor().bad().count()));
        }
        findings = List.copyOf(found);
    }

    /** What {@link Corrector#correct} gives. */
    public Photo photo() {
        return photo;
    }

    /** The depth, as the diameter in the photo's pixels of a perfect lens's disc; positive behind the plane in focus. */
    public Plane defocus() {
        return defocus;
    }

    /** From 0 to 1: how far each place was left as it was, because the lens does not explain it. */
    public Plane heldBack() {
        return heldBack;
    }

    public List<Finding> findings() {
        return findings;
    }
}
