package dev.singlet.pipeline.display;

import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.pipeline.text.Words;

/** People point at a photo as their viewer shows it; the solver works on the stored pixels. */
public final class Upright {
    private Upright() {}

    /** The stored frame as it is shown under this EXIF orientation. */
    public static Region shown(Region frame, int orientation) {
        return orientation >= 5 ? new Region(0, 0, frame.height(), frame.width()) : frame;
    }

    /** The stored pixels of a region of the upright photo. */
    public static Region toStored(Region region, Region frame, int orientation) {
        Region shown = shown(frame, orientation);
        if (!region.within(shown).equals(region)) {
            throw new Refusal(Setting.PREVIEW_REGION + " " + Words.wordFor(region)
                    + " reaches outside the photo; give x,y,width,height" + " within " + shown.width() + "x"
                    + shown.height());
        }
        Region unswapped =
                orientation >= 5 ? new Region(region.y(), region.x(), region.height(), region.width()) : region;
        boolean fromRight = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
        boolean fromBottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
        return new Region(
                fromRight ? frame.width() - unswapped.right() : unswapped.x(),
                fromBottom ? frame.height() - unswapped.bottom() : unswapped.y(),
                unswapped.width(),
                unswapped.height());
    }
}
