package dev.singlet.pipeline.correct;

import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;

/** A grey picture that is stored as three equal channels. It has one blur, and not those of red, green and blue. */
final class GreyInColour {
    private GreyInColour() {}

    /** The photo in one channel if it is such a one, and otherwise as it is. */
    static Photo unpacked(Photo photo) {
        Picture picture = photo.picture();
        float[] first = picture.plane(0).samples();
        if (photo.kind() != ChannelKind.RGB
                || !picture.planes().stream().allMatch(plane -> Arrays.equals(plane.samples(), first))) {
            return photo;
        }
        return Photo.of(Picture.of(picture.plane(0)), ChannelKind.GREY, photo.storage(), photo.notes())
                .withMetadata(photo.metadata());
    }

    /** A result for a region of a photo, in that photo's channels again. */
    static Photo repacked(Photo result, Photo photo, Region region) {
        if (result.picture().channels() == photo.picture().channels()) {
            return result;
        }
        Plane grey = result.picture().plane(0);
        return (region.equals(photo.picture().bounds()) ? photo : photo.crop(region))
                .with(Picture.of(grey, grey.copy(), grey.copy()));
    }
}
