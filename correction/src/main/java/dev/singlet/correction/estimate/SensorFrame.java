package dev.singlet.correction.estimate;

import dev.singlet.correction.forward.Sampling;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.sensor.BadSamples;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PictureStyle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole photo as its sensor saw it: with its noise known, the camera's style undone and its bad samples mended. Only the
 * parts that are asked for are made, so that a large photo is never copied.
 *
 * @param present 0 at missing pixels and 1 elsewhere; null when none is missing
 */
public record SensorFrame(Photo photo, @Nullable Plane present, PictureStyle style, BadSamples bad, NoiseModel noise) {
    /** A demosaiced pixel depends on those this far from it. */
    private static final int DEMOSAIC_REACH = 4;

    /** Behind a lens with this blur, which may be sharp enough to put a star on one pixel. */
    public static SensorFrame of(Photo photo, @Nullable Plane present, LensBlur blur) {
        PictureStyle style = blur.equipment().style();
        Photo light = style.undo(photo);
        BadSamples found = BadSamples.in(light, blur.field().kernels());
        return new SensorFrame(
                photo,
                present,
                style,
                present == null ? found : found.where(present),
                NoiseEstimate.of(light, present).storedAs(photo.storage()));
    }

    public Region bounds() {
        return photo.picture().bounds();
    }

    /** A region inside the frame. */
    public Observation part(Region region) {
        boolean whole = region.equals(bounds());
        Mosaic mosaic = photo.mosaic()
                .map(pattern -> pattern.from(region.x(), region.y()))
                .orElse(null);
        Photo light = style.undo(Photo.of(
                whole ? photo.picture() : photo.picture().crop(region), photo.kind(), photo.storage(), List.of()));
        BadSamples inside = bad.crop(region);
        return observation(
                inside.mended(mosaic == null ? light : light.withMosaic(mosaic)).picture(),
                mosaic,
                present == null || whole ? present : present.crop(region),
                inside);
    }

    /** A region as the file holds it: good enough to look at, but not to solve. The whole frame is not copied. */
    public Observation asStored(Region region) {
        Photo part = region.equals(bounds()) ? photo : photo.crop(region);
        return observation(
                part.picture(),
                part.mosaic().orElse(null),
                present == null || region.equals(bounds()) ? present : present.crop(region),
                BadSamples.NONE);
    }

    private Observation observation(Picture light, @Nullable Mosaic mosaic, @Nullable Plane mask, BadSamples mended) {
        return new Observation(
                light,
                mosaic,
                mask,
                photo.clippedFrom(),
                noise,
                photo.metadata().whiteBalance(),
                mended);
    }

    /** The developed light of a region inside the frame. */
    public Level developed(Region region) {
        Region read =
                photo.mosaic().isEmpty() ? region : region.grown(DEMOSAIC_REACH).within(bounds());
        Picture light = part(read).developed();
        return level(read.equals(region) ? light : light.crop(region.moved(-read.x(), -read.y())), region, 1);
    }

    Level level(Picture light, Region area, int reduction) {
        return new Level(
                light,
                area,
                reduction,
                Sampling.of(photo),
                noise,
                photo.clippedFrom(),
                photo.metadata().whiteBalance());
    }
}
