package dev.singlet.imaging.photo;

import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Linear light in sensor coordinates, with what is needed to solve it and to write it out again. */
public final class Photo {
    private final Picture picture;
    private final ChannelKind kind;
    private final @Nullable Mosaic mosaic;
    private final Metadata metadata;

    private Photo(Picture picture, ChannelKind kind, @Nullable Mosaic mosaic, Metadata metadata) {
        this.picture = picture;
        this.kind = kind;
        this.mosaic = mosaic;
        this.metadata = metadata;
    }

    /** A photo that came from no file: grey for one channel, sRGB primaries for three, otherwise bands. */
    public static Photo of(Picture picture) {
        ChannelKind kind =
                switch (picture.channels()) {
                    case 1 -> ChannelKind.GREY;
                    case 3 -> ChannelKind.RGB;
                    default -> ChannelKind.BANDS;
                };
        return new Photo(picture, kind, null, Metadata.NONE);
    }

    /** A photo from a Bayer sensor; see {@link #mosaic} for what the picture must hold. */
    public static Photo ofBayer(Picture picture, Mosaic mosaic) {
        return new Photo(picture, ChannelKind.CAMERA, mosaic, Metadata.NONE);
    }

    public Picture picture() {
        return picture;
    }

    public ChannelKind kind() {
        return kind;
    }

    /**
     * Present for a Bayer RAW file. The picture then has three full planes: the sensor's own samples, untouched, where
     * {@link Mosaic#channelAt} says so, and a plain interpolation of that channel between them.
     */
    public Optional<Mosaic> mosaic() {
        return Optional.ofNullable(mosaic);
    }

    public Metadata metadata() {
        return metadata;
    }

    /** This photo with other light of the same size and channels, every sample of which is real: no mosaic. */
    public Photo with(Picture light) {
        return new Photo(light, kind, null, metadata);
    }

    /** A part of this photo. */
    public Photo crop(Region region) {
        return new Photo(
                picture.crop(region), kind, mosaic == null ? null : mosaic.from(region.x(), region.y()), metadata);
    }
}
