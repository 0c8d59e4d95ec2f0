package dev.singlet.pipeline.correct;

import dev.singlet.imaging.photo.FrameCrop;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.pipeline.display.Upright;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.Sensor;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where in the camera's frame a photo lay before an editor cropped it, as far as the user has said.
 *
 * @param place in the upright frame; an empty region is a corner alone
 * @param frame the whole upright frame, if it is not the profile's
 */
public record EditorCrop(@Nullable Region place, @Nullable Region frame) {
    void describe(Map<String, String> words) {
        if (place != null) {
            words.put("cropped-at", Words.wordFor(place));
        }
        if (frame != null) {
            words.put("cropped-from", frame.width() + "x" + frame.height());
        }
    }

    /** The photo with its place in the frame in its metadata, if the user has given one. */
    Photo placed(Photo photo, Sensor profile) {
        if (place == null) {
            return photo;
        }
        Metadata metadata = photo.metadata();
        int orientation = metadata.orientation();
        Region size = place.isEmpty() ? Upright.shown(photo.picture().bounds(), orientation) : place;
        Region region = new Region(place.x(), place.y(), size.width(), size.height());
        Region shown = frame == null ? Upright.shown(profile.bounds(), orientation) : frame;
        if (!region.within(shown).equals(region)) {
            throw new Refusal("at " + Words.wordFor(region) + " it reaches outside a frame of " + shown.width() + "x"
                    + shown.height()
                    + "; check " + Setting.CROP_POSITION + ", and give a portrait or another body's frame with "
                    + Setting.CROP_FRAME);
        }
        Region stored = Upright.shown(shown, orientation);
        FrameCrop crop = FrameCrop.of(Upright.toStored(region, stored, orientation), stored);
        return photo.withMetadata(
                metadata.withAnnotations(metadata.annotations().withCrop(Optional.of(crop))));
    }
}
