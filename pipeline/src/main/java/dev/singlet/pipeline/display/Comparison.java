package dev.singlet.pipeline.display;

import dev.singlet.correction.finish.Finish;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import java.util.List;

/** The sheet of {@code --compare}: five places of the upright photo at 100%, before above and after below. */
public final class Comparison {
    /** Five of these fit across a full-HD screen. */
    private static final int CROP_SIDE = 360;

    /** Room for the longest label. */
    private static final int NARROWEST_COLUMN = 170;

    private static final int GAP = 8;
    private static final int LABEL_HEIGHT = 26;

    /** A place, by its share of the way across and down. */
    private record Place(String name, double across, double down) {}

    private static final List<Place> PLACES = List.of(
            new Place("centre", 0.5, 0.5),
            new Place("top left", 0, 0),
            new Place("top right", 1, 0),
            new Place("bottom left", 0, 1),
            new Place("bottom right", 1, 1));

    private final int side;
    private final Sheet sheet;

    private Comparison(int side) {
        this.side = side;
        sheet = new Sheet(left(PLACES.size()), top(2) - LABEL_HEIGHT + GAP);
    }

    /**
     * The sheet for a photo and its result.
     *
     * @param place where in the frame the result lies, if it is a crop */
    public static Photo of(Photo before, Photo after, Region place, Finish finish) {
        int orientation = before.metadata().orientation();
        Region bounds = after.picture().bounds();
        Region shown = Upright.shown(bounds, orientation);
        int side = Math.min(CROP_SIDE, (Math.min(bounds.width(), bounds.height()) + 1) / 2);
        Comparison comparison = new Comparison(side);
        for (int column = 0; column < PLACES.size(); column++) {
            Place spot = PLACES.get(column);
            int x = (int) (spot.across() * (shown.width() - side));
            int y = (int) (spot.down() * (shown.height() - side));
            Region inResult = Upright.toStored(new Region(x, y, side, side), bounds, orientation);
            Region inFrame = new Region(place.x() + inResult.x(), place.y() + inResult.y(), side, side);
            Region inPhoto = finish.counterpartOf(inFrame, before.picture().bounds());
            comparison.show(Display.part(before, inPhoto), "before, " + spot.name(), column, 0);
            comparison.show(Display.part(after, inResult), "after, " + spot.name(), column, 1);
        }
        return comparison.sheet.photo();
    }

    private void show(Picture crop, String label, int column, int row) {
        sheet.write(label, new Region(left(column), top(row) - LABEL_HEIGHT, NARROWEST_COLUMN, LABEL_HEIGHT));
        sheet.paste(crop, left(column), top(row));
    }

    private int left(int column) {
        return GAP + column * (Math.max(side, NARROWEST_COLUMN) + GAP);
    }

    private int top(int row) {
        return LABEL_HEIGHT + row * (side + LABEL_HEIGHT);
    }
}
