package dev.singlet.imaging.files;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffHeader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;

/** The EXIF tags of a file that Singlet writes: the camera's, brought up to date, and the record of what was done. */
final class Tags {
    static final String SOFTWARE = "Singlet";

    private static final int SRGB = 1;
    private static final int OTHER_SPACE = 0xFFFF;

    private Tags() {}

    static Exif of(Photo photo, OutputFormat format, String record) {
        Exif exif = photo.metadata().exif();
        int width = photo.picture().width();
        boolean srgb = format != OutputFormat.FLOAT_TIFF
                && format != OutputFormat.DNG
                && photo.metadata().colourSpace().isSrgb();
        Directory main = Directory.EMPTY
                .with(Tag.X_RESOLUTION, Field.ofRationals(300))
                .with(Tag.Y_RESOLUTION, Field.ofRationals(300))
                .with(Tag.RESOLUTION_UNIT, Field.ofShorts(2))
                .with((format == OutputFormat.DNG ? exif : exif.withoutDngColour()).main())
                .with(Tag.ORIENTATION, Field.ofShorts(photo.metadata().orientation()))
                .with(Tag.SOFTWARE, Field.ofText(SOFTWARE))
                .with(Tag.IMAGE_HISTORY, Field.ofText(record));
        Directory shot = Directory.EMPTY
                .with(Tag.EXIF_VERSION, Field.ofOpaque("0232".getBytes(StandardCharsets.US_ASCII)))
                .with(SensorWidth.stated(exif.shot(), photo.metadata().sensorWidthMm(), width))
                .with(Tag.COLOUR_SPACE, Field.ofShorts(srgb ? SRGB : OTHER_SPACE))
                .with(Tag.PIXEL_WIDTH, Field.ofLongs(width))
                .with(Tag.PIXEL_HEIGHT, Field.ofLongs(photo.picture().height()));
        return new Exif(main, shot, exif.gps());
    }

    /** The tags as a block of their own, for PNG and JPEG. */
    static byte[] block(Exif exif) {
        return TiffHeader.of(List.of(Directory.EMPTY), exif);
    }

    /** The tags without long descriptions and comments, but with the record. */
    static Exif shortened(Exif exif, int mostBytes) {
        return new Exif(
                exif.main().noLongerThan(mostBytes).with(exif.main().only(Tag.IMAGE_HISTORY)),
                exif.shot().noLongerThan(mostBytes),
                exif.gps().noLongerThan(mostBytes));
    }

    /** An editor that saves the file again names itself instead, and the file is then no longer Singlet's. */
    static Optional<String> record(Exif exif) {
        return exif.main().text(Tag.SOFTWARE).filter(SOFTWARE::equals).isPresent()
                ? exif.main().field(Tag.IMAGE_HISTORY).map(Field::text)
                : Optional.empty();
    }
}
