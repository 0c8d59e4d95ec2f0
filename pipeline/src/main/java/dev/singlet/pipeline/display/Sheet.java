package dev.singlet.pipeline.display;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;

/** A dark ground that pictures and labels are laid out on, in linear sRGB. */
final class Sheet {
    private static final float BACKGROUND = 0.02f;

    private final Picture picture;

    Sheet(int width, int height) {
        Plane blank = new Plane(width, height);
        Arrays.fill(blank.samples(), BACKGROUND);
        picture = Picture.of(blank, blank.copy(), blank.copy());
    }

    void paste(Picture part, int x, int y) {
        for (int channel = 0; channel < picture.channels(); channel++) {
            for (int row = 0; row < part.height(); row++) {
                System.arraycopy(
                        part.plane(channel).samples(),
                        row * part.width(),
                        picture.plane(channel).samples(),
                        (y + row) * picture.width() + x,
                        part.width());
            }
        }
    }

    /** Writes ASCII text as high as the box; what does not fit into it is cut off. */
    void write(String label, Region box) {
        Plane text = Lettering.strip(label, box.width(), box.height(), BACKGROUND);
        paste(Picture.of(text, text, text), box.x(), box.y());
    }

    Photo photo() {
        return Photo.of(picture);
    }
}
