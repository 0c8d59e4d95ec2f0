package dev.singlet.correction.estimate;

import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.sensor.BadSamples;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the sensor measured.
 *
 * @param mosaic where it is not null, the samples of other colours than the pattern's are only interpolated
 * @param present 0 at missing pixels and 1 elsewhere; null when none is missing
 * @param clipLevel a sample at or above it only says that the light was at least that bright
 * @param whiteBalance the factors that make the channels equal for white; empty if they are already
 * @param bad the samples that are no light from the scene; the picture holds a guess in their place
 */
public record Observation(
        Picture picture,
        @Nullable Mosaic mosaic,
        @Nullable Plane present,
        float clipLevel,
        NoiseModel noise,
        List<Double> whiteBalance,
        BadSamples bad) {

    /** An observation in which no sample is bad. */
    public Observation(
            Picture picture,
            @Nullable Mosaic mosaic,
            @Nullable Plane present,
            float clipLevel,
            NoiseModel noise,
            List<Double> whiteBalance) {
        this(picture, mosaic, present, clipLevel, noise, whiteBalance, BadSamples.NONE);
    }

    /** The photo's samples, with their noise measured and the bad ones mended, where the lens is not known. */
    public static Observation of(Photo photo, @Nullable Plane present) {
        return of(photo, present, BadSamples.in(photo));
    }

    /** The same behind a known lens, which may be sharp enough to put a star on one pixel. */
    public static Observation of(Photo photo, @Nullable Plane present, PsfField lens) {
        return of(photo, present, BadSamples.in(photo, lens.kernels()));
    }

    private static Observation of(Photo photo, @Nullable Plane present, BadSamples found) {
        BadSamples bad = present == null ? found : found.where(present);
        Photo mended = bad.mended(photo);
        return new Observation(
                mended.picture(),
                photo.mosaic().orElse(null),
                present,
                photo.clippedFrom(),
                NoiseEstimate.of(mended, present).storedAs(photo.storage()),
                photo.metadata().whiteBalance(),
                bad);
    }

    /** Whether the sensor has a sample of this channel here, clipped or not. */
    public boolean measured(int x, int y, int channel) {
        return (mosaic == null || mosaic.channelAt(x, y) == channel) && (present == null || present.at(x, y) > 0);
    }

    /** A part of the frame, with the noise of the whole. */
    public Observation crop(Region region) {
        return new Observation(
                picture.crop(region),
                mosaic == null ? null : mosaic.from(region.x(), region.y()),
                present == null ? null : present.crop(region),
                clipLevel,
                noise,
                whiteBalance,
                bad.crop(region));
    }
}
