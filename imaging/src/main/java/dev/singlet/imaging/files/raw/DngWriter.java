package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.colour.CameraColour;
import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.files.codec.Rendering;
import dev.singlet.imaging.files.tiff.TiffWriter;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Writes camera channels as a DNG file: a linear one, or a Bayer one for a photo that still has its mosaic. */
public final class DngWriter {
    static final int BAYER = 32803;
    static final int LINEAR_RAW = 34892;
    private static final int D65 = 21;
    private static final int WHITE = 65535;

    /** Leaves a mosaic room for its noise below black. A solved picture has none to speak of. */
    private static final int MOSAIC_BLACK = 2048;

    private DngWriter() {}

    public static void write(Photo photo, Exif exif, OutputStream stream) throws IOException {
        CameraColour colour = photo.metadata().cameraColour();
        // Sixteen bits would leave the shadows of an HDR merge few steps.
        boolean floating = photo.storage().bits() == Float.SIZE;
        boolean moreLights = !exif.main()
                .only(Tag.ILLUMINANT_3, Tag.ILLUMINANT_DATA_1, Tag.ILLUMINANT_DATA_2)
                .fields()
                .isEmpty();
        Directory tags = Directory.EMPTY
                .with(Tag.DNG_VERSION, Field.ofBytes(1, moreLights ? 6 : 4, 0, 0))
                .with(Tag.DNG_BACKWARD_VERSION, Field.ofBytes(1, floating ? 4 : 2, 0, 0))
                .with(Tag.PHOTOMETRIC, Field.ofShorts(photo.mosaic().isPresent() ? BAYER : LINEAR_RAW))
                .with(
                        Tag.AS_SHOT_NEUTRAL,
                        Field.ofRationals(Arrays.stream(colour.whiteBalance())
                                .map(gain -> 1 / gain)
                                .toArray()));
        List<Plane> planes = photo.picture().planes();
        int black = photo.mosaic().isPresent() && !floating ? MOSAIC_BLACK : 0;
        if (photo.mosaic().isPresent()) {
            Mosaic mosaic = photo.mosaic().get();
            planes = List.of(sensorSamples(Development.evened(photo).picture(), mosaic));
            int[] pattern = IntStream.range(0, 4)
                    .map(i -> mosaic.channelAt(i % 2, i / 2))
                    .toArray();
            tags = tags.with(Tag.CFA_SIZE, Field.ofShorts(2, 2)).with(Tag.CFA_PATTERN, Field.ofBytes(pattern));
        }
        tags = tags.with(Tag.BLACK_LEVEL, TiffWriter.repeated(black, planes.size()))
                .with(Tag.WHITE_LEVEL, TiffWriter.repeated(floating ? 1 : WHITE, planes.size()));
        float floor = (float) black / WHITE;
        float scale = (1 - floor) / WideDng.whiteOf(exif.main(), photo.storage());
        Rendering page = new Rendering(
                        planes,
                        Collections.nCopies(planes.size(), ToneCurve.LINEAR),
                        floating ? Float.SIZE : 16,
                        row -> {
                            Development.toStatedWhite(colour, row);
                            for (float[] channel : row) {
                                Vectors.affine(channel, scale, channel, floor);
                            }
                        })
                .evened(photo.metadata()
                        .shading()
                        .filter(gains -> photo.mosaic().isEmpty()));
        Exif described = new Exif(camera(photo, exif.main()), exif.shot(), exif.gps());
        TiffWriter.write(List.of(page), tags, described, stream);
    }

    /** The tags with a camera's name and colour matrix, which a DNG file must have; a source DNG brings its own. */
    private static Directory camera(Photo photo, Directory main) {
        Directory required = Directory.EMPTY.with(
                Tag.UNIQUE_CAMERA_MODEL, Field.ofText(photo.metadata().camera().orElse("Unknown camera")));
        if (!main.has(Tag.COLOUR_MATRIX_1)) {
            double[] fromXyz = photo.metadata().cameraColour().fromXyz().entries();
            required = required.with(Tag.COLOUR_MATRIX_1, Field.ofSignedRationals(fromXyz))
                    .with(Tag.ILLUMINANT_1, Field.ofShorts(D65));
        }
        return required.with(main);
    }

    private static Plane sensorSamples(Picture picture, Mosaic mosaic) {
        Plane samples = new Plane(picture.width(), picture.height());
        for (int y = 0; y < samples.height(); y++) {
            for (int x = 0; x < samples.width(); x++) {
                samples.set(x, y, picture.plane(mosaic.channelAt(x, y)).at(x, y));
            }
        }
        return samples;
    }
}
