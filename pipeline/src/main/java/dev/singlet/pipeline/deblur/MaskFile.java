package dev.singlet.pipeline.deblur;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.nio.file.Path;

/**
 * A picture that marks missing pixels in black or by transparency.
 *
 * @param upright the mask as a viewer shows it
 */
record MaskFile(Plane upright) {
    static MaskFile read(Path file) {
        Photo photo = PhotoFiles.read(file, Encoding.LINEAR);
        Plane mask = new Plane(photo.picture().width(), photo.picture().height());
        for (Plane plane : photo.picture().planes()) {
            Vectors.add(mask.samples(), 1f / photo.picture().channels(), plane.samples());
        }
        photo.alpha().ifPresent(alpha -> Vectors.multiply(mask.samples(), alpha.samples()));
        return new MaskFile(turned(mask, photo.metadata().orientation()));
    }

    /** The mask in the photo's stored order. People paint on the upright photo, but a mask that only fits unturned is taken so. */
    Plane on(Photo photo) {
        int orientation = photo.metadata().orientation();
        // Every EXIF orientation undoes itself, except the two quarter turns.
        Plane stored = turned(upright, orientation == 6 ? 8 : orientation == 8 ? 6 : orientation);
        return stored.width() == photo.picture().width() ? stored : upright;
    }

    private static Plane turned(Plane plane, int orientation) {
        return Development.upright(Picture.of(plane), orientation).plane(0);
    }
}
