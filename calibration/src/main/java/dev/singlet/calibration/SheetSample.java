package dev.singlet.calibration;

import dev.singlet.calibration.estimation.FrameSizes;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.finder.LocatedTarget;

/** The middle of the sheet, where the lens is sharpest: enough to measure what is the same all over it. */
record SheetSample(Region region) {
    static SheetSample of(LocatedTarget sighting, int width, int height) {
        Region sheet = sighting.bounds();
        Region middle = new Region(
                sheet.x() + (sheet.width() - width) / 2, sheet.y() + (sheet.height() - height) / 2, width, height);
        return new SheetSample(middle.within(sheet));
    }

    /** Where the pattern is needed. */
    Region canvas() {
        return region.grown(new FrameSizes(region.width(), region.height()).margin());
    }
}
