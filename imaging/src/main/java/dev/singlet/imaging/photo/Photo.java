package dev.singlet.imaging.photo;

import dev.singlet.imaging.files.raw.Demosaic;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Internal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Linear light in sensor coordinates, with what is needed to solve it and to write it out again. */
public final class Photo {
    private final Picture picture;
    private final @Nullable Mosaic mosaic;
    private final @Nullable Plane alpha;
    private final Metadata metadata;
    private final Origin origin;

    /** What stays true of a photo whatever is done to its light. */
    private record Origin(ChannelKind kind, Storage storage, boolean clips, List<String> notes) {}

    private Photo(Picture picture, @Nullable Mosaic mosaic, @Nullable Plane alpha, Metadata metadata, Origin origin) {
        if (alpha != null && (alpha.width() != picture.width() || alpha.height() != picture.height())) {
            throw new IllegalArgumentException("the alpha channel differs in size from the picture");
        }
        this.picture = picture;
        this.mosaic = mosaic;
        this.alpha = alpha;
        this.metadata = metadata;
        this.origin = origin;
    }

    /** A photo that came from no file: grey for one channel, sRGB primaries for three, otherwise bands. */
    public static Photo of(Picture picture) {
        ChannelKind kind =
                switch (picture.channels()) {
                    case 1 -> ChannelKind.GREY;
                    case 3 -> ChannelKind.RGB;
                    default -> ChannelKind.BANDS;
                };
        return of(picture, kind, Storage.FLOAT, List.of());
    }

    /** A photo from a Bayer sensor; see {@link #mosaic} for what the picture must hold. */
    public static Photo ofBayer(Picture picture, Mosaic mosaic) {
        return new Photo(
                picture, mosaic, null, Metadata.NONE, new Origin(ChannelKind.CAMERA, Storage.RAW, true, List.of()));
    }

    /** A photo from a Bayer sensor's own samples: linear, with 0 at black and 1 where it clips. */
    public static Photo ofBayer(Plane samples, Mosaic mosaic) {
        return ofBayer(Demosaic.bilinear(samples, mosaic), mosaic);
    }

    /** A photo as a file held it. */
    @Internal
    public static Photo of(Picture picture, ChannelKind kind, Storage storage, List<String> notes) {
        boolean clips = storage.bits() < Float.SIZE || picture.planes().stream().noneMatch(Photo::goesPastWhite);
        return new Photo(picture, null, null, Metadata.NONE, new Origin(kind, storage, clips, List.copyOf(notes)));
    }

    private static boolean goesPastWhite(Plane plane) {
        for (float sample : plane.samples()) {
            if (sample > 1) {
                return true;
            }
        }
        return false;
    }

    /** The light. Every sample is finite; in a RAW file, noise takes some below 0. */
    public Picture picture() {
        return picture;
    }

    public ChannelKind kind() {
        return origin.kind();
    }

    /**
     * Present for a Bayer RAW file. The picture then has three full planes: the sensor's own samples, untouched, where
     * {@link Mosaic#channelAt} says so, and a plain interpolation of that channel between them.
     */
    public Optional<Mosaic> mosaic() {
        return Optional.ofNullable(mosaic);
    }

    /** Opacity from 0 to 1, if the file had it. The picture is not multiplied by it. */
    public Optional<Plane> alpha() {
        return Optional.ofNullable(alpha);
    }

    public Metadata metadata() {
        return metadata;
    }

    /** The level at which the samples were clipped: 1, or empty for floating-point samples that go past 1. */
    public OptionalDouble clipLevel() {
        return origin.clips() ? OptionalDouble.of(1) : OptionalDouble.empty();
    }

    /** The light from which on a sample only says that there was at least that much; infinite if nothing clips. */
    @Internal
    public float clippedFrom() {
        return origin.storage().clipGuard() * (float) clipLevel().orElse(Double.POSITIVE_INFINITY);
    }

    @Internal
    public Storage storage() {
        return origin.storage();
    }

    /** What the user should know about how the file was read, one sentence each. */
    public List<String> notes() {
        return origin.notes();
    }

    /** This photo with further notes. */
    @Internal
    public Photo noting(List<String> more) {
        List<String> all = Stream.concat(notes().stream(), more.stream()).toList();
        return new Photo(picture, mosaic, alpha, metadata, new Origin(kind(), storage(), origin.clips(), all));
    }

    /** This photo with other light of the same size and channels, every sample of which is real: no mosaic. */
    public Photo with(Picture light) {
        return new Photo(light, null, alpha, metadata, origin);
    }

    /** This photo as a Bayer sensor's; see {@link #mosaic} for what its picture must hold. */
    @Internal
    public Photo withMosaic(Mosaic pattern) {
        return new Photo(picture, pattern, alpha, metadata, origin);
    }

    /** This photo with further {@link #notes}. */
    @Internal
    public Photo withNotes(List<String> more) {
        List<String> all = Stream.concat(origin.notes().stream(), more.stream()).toList();
        return new Photo(
                picture, mosaic, alpha, metadata, new Origin(origin.kind(), origin.storage(), origin.clips(), all));
    }

    public Photo withAlpha(Plane opacity) {
        return new Photo(picture, mosaic, opacity, metadata, origin);
    }

    public Photo withMetadata(Metadata other) {
        return new Photo(picture, mosaic, alpha, other, origin);
    }

    /** A part of this photo. */
    public Photo crop(Region region) {

        return new Photo(
                picture.crop(region),
                mosaic == null ? null : mosaic.from(region.x(), region.y()),
                alpha == null ? null : alpha.crop(region),
                metadata.croppedTo(region, picture.bounds()),
                origin);
    }
}
