package dev.singlet.pipeline.display;

import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.FrameMap;

/** The picture of {@code --save-focus}: the upright {@link FocusMap}, over its legend and the findings in words. */
public final class FocusSheet {
    /** Room for the longest line of findings. */
    private static final int NARROWEST = 1100;

    private static final int GAP = 12;
    private static final int LINE_HEIGHT = 30;
    private static final int SWATCH_WIDTH = 42;
    private static final int LABEL_WIDTH = 130;

    private FocusSheet() {}

    /** For the part {@code source} of the frame, over which {@code heldBack} lies. */
    public static Photo of(SceneModel survey, Region source, FrameMap heldBack, String findings) {
        Photo photo = survey.photo();
        Picture shown = Display.scaled(
                source.equals(photo.picture().bounds()) ? photo : photo.crop(source), FocusMap.LONG_SIDE);
        int width = Math.max(NARROWEST, shown.width());
        int legendTop = shown.height() + GAP;
        int findingsTop = legendTop + LINE_HEIGHT + GAP / 2;
        Sheet sheet = new Sheet(width, findingsTop + LINE_HEIGHT + GAP / 2);
        sheet.paste(
                FocusMap.striped(
                        FocusMap.tinted(shown, survey, source),
                        heldBack,
                        photo.metadata().orientation()),
                (width - shown.width()) / 2,
                0);
        int left = GAP;
        for (FocusMap.Key key : FocusMap.Key.values()) {
            sheet.paste(swatch(key), left, legendTop);
            left += SWATCH_WIDTH + GAP;
            sheet.write(key.label(), new Region(left, legendTop, LABEL_WIDTH, LINE_HEIGHT));
            left += LABEL_WIDTH;
        }
        sheet.write(findings, new Region(GAP, findingsTop, width - GAP, LINE_HEIGHT));
        return sheet.photo();
    }

    private static Picture swatch(FocusMap.Key key) {
        Plane black = new Plane(SWATCH_WIDTH, LINE_HEIGHT);
        return key == FocusMap.Key.HELD_BACK
                ? FocusMap.striped(Picture.of(black, black, black), FrameMap.constant(1, 1, 1), 1)
                : new Picture(Parallel.map(3, c -> Planes.affine(black, 0, key.light(c))));
    }
}
