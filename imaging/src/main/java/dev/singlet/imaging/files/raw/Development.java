package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.colour.CameraColour;
import dev.singlet.imaging.colour.Matrix3;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Internal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns a photo's channels into colour: the camera's white balance and matrix, with no brightening and no look. */
@Internal
public final class Development {
    /** The share of the sensor's range over which a channel that clips short of white is eased up to white. */
    private static final float SHOULDER = 0.1f;

    private Development() {}

    /**
     * Three planes of linear sRGB in stored pixel order, for previews; they may go below 0 and above 1. Grey is
     * repeated. Of bands, the last, the middle and the first stand for red, green and blue.
     */
    public static Picture toSrgb(Photo photo) {
        Picture light = evened(demosaiced(photo)).picture();
        if (photo.kind() == ChannelKind.GREY || photo.kind() == ChannelKind.BANDS) {
            return Picture.of(light.plane(light.channels() - 1), light.plane(light.referenceChannel()), light.plane(0));
        }
        int width = light.width();
        List<Plane> result =
                Stream.generate(() -> new Plane(width, light.height())).limit(3).toList();
        Matrix3 toSrgb = photo.metadata().colourSpace().toSrgb();
        Parallel.forEach(light.height(), y -> {
            float[][] row = new float[3][width];
            for (int c = 0; c < 3; c++) {
                System.arraycopy(light.plane(c).samples(), y * width, row[c], 0, width);
            }
            if (photo.kind() == ChannelKind.CAMERA) {
                develop(photo, row);
            } else {
                mix(toSrgb, row);
            }
            for (int c = 0; c < 3; c++) {
                System.arraycopy(row[c], 0, result.get(c).samples(), y * width, width);
            }
        });
        return new Picture(result);
    }

    /**
     * A Bayer photo interpolated for viewing, with each channel borrowing the others' detail; any other photo as it is.
     */
    public static Photo demosaiced(Photo photo) {
        return photo.mosaic()
                .map(mosaic -> photo.with(Demosaic.alongEdges(
                        photo.picture(), mosaic, photo.metadata().cameraColour().whiteBalance())))
                .orElse(photo);
    }

    /** The photo with the gains of its file's shading map applied, if it has one. */
    public static Photo evened(Photo photo) {
        return photo.metadata()
                .shading()
                .map(shading -> {
                    Photo even = photo.with(shading.evened(photo.picture()))
                            .withMetadata(photo.metadata().withShading(Optional.empty()));
                    return photo.mosaic().map(even::withMosaic).orElse(even);
                })
                .orElse(photo);
    }

    /** The picture as a viewer shows it, given its EXIF orientation. */
    public static Picture upright(Picture picture, int orientation) {
        return new Picture(Parallel.map(picture.channels(), c -> upright(picture.plane(c), orientation)));
    }

    public static Plane upright(Plane plane, int orientation) {
        if (orientation == 1) {
            return plane;
        }
        boolean swapped = orientation >= 5;
        boolean fromRight = runsFromRight(orientation);
        boolean fromBottom = runsFromBottom(orientation);
        Plane turned = swapped ? new Plane(plane.height(), plane.width()) : new Plane(plane.width(), plane.height());
        for (int y = 0; y < plane.height(); y++) {
            int down = fromBottom ? plane.height() - 1 - y : y;
            for (int x = 0; x < plane.width(); x++) {
                int across = fromRight ? plane.width() - 1 - x : x;
                turned.set(swapped ? down : across, swapped ? across : down, plane.at(x, y));
            }
        }
        return turned;
    }

    /** Whether the stored picture's right-hand side is shown first, at the left or at the top. */
    public static boolean runsFromRight(int orientation) {
        return orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
    }

    public static boolean runsFromBottom(int orientation) {
        return orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    }

    /** Turns rows of a photo's camera channels into linear sRGB, in place. */
    public static void develop(Photo photo, float[][] row) {
        CameraColour colour = photo.metadata().cameraColour();
        toStatedWhite(colour, row);
        for (int c = 0; c < 3; c++) {
            Vectors.scale(row[c], (float) colour.whiteBalance()[c]);
        }
        if (photo.clipLevel().isPresent()) {
            whitenClipped(row[0], row[1], row[2]);
        }
        mix(colour.toSrgb(), row);
    }

    /**
     * Where the sensor clipped, white balance would leave red and blue above green, which is magenta. So no channel may
     * pass white unless the weakest does.
     */
    private static void whitenClipped(float[] red, float[] green, float[] blue) {
        for (int x = 0; x < red.length; x++) {
            if (red[x] > 1 || green[x] > 1 || blue[x] > 1) {
                float ceiling = Math.max(1, Math.min(red[x], Math.min(green[x], blue[x])));
                red[x] = Math.min(red[x], ceiling);
                green[x] = Math.min(green[x], ceiling);
                blue[x] = Math.min(blue[x], ceiling);
            }
        }
    }

    /** Scales rows of camera channels to the white level stated for the camera, with clipped samples still at 1. */
    static void toStatedWhite(CameraColour colour, float[][] row) {
        float headroom = (float) colour.headroom();
        for (int c = 0; headroom < 1 && c < row.length; c++) {
            float[] samples = row[c];
            for (int x = 0; x < samples.length; x++) {
                float nearness = samples[x] > 1 - SHOULDER ? Math.min(1, (samples[x] - (1 - SHOULDER)) / SHOULDER) : 0;
                samples[x] = headroom * samples[x] + (1 - headroom) * nearness * nearness;
            }
        }
    }

    private static void mix(Matrix3 matrix, float[][] row) {
        float[] red = row[0].clone();
        float[] green = row[1].clone();
        float[] blue = row[2].clone();
        for (int c = 0; c < 3; c++) {
            mix(row[c], red, (float) matrix.at(c, 0), green, (float) matrix.at(c, 1), blue, (float) matrix.at(c, 2));
        }
    }

    private static void mix(float[] to, float[] red, float r, float[] green, float g, float[] blue, float b) {
        for (int x = 0; x < to.length; x++) {
            to[x] = r * red[x] + g * green[x] + b * blue[x];
        }
    }
}
