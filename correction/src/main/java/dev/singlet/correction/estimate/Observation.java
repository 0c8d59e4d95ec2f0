package dev.singlet.correction.estimate;

import dev.singlet.imaging.files.raw.Demosaic;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.sensor.BadSamples;
import java.util.List;
import java.util.stream.IntStream;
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
        BadSamples found = BadSamples.in(photo);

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

    /** The light, with a mosaic's gaps filled along the edges. */
    public Picture developed() {
        double[] balance = IntStream.range(0, picture.channels())
                .mapToDouble(c -> whiteBalance.isEmpty() ? 1 : whiteBalance.get(c))
                .toArray();
        return mosaic == null ? picture : Demosaic.alongEdges(picture, mosaic, balance);
    }
}
