package dev.singlet.imaging.files.codec;

import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffHeader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** The EXIF tags of a file that Singlet writes: the camera's, brought up to date. */
public final class Tags {
    static final String SOFTWARE = "Singlet";

    private static final int SRGB = 1;
    private static final int OTHER_SPACE = 0xFFFF;

    private Tags() {}

    public static Exif of(Photo photo, OutputFormat format) {
        Exif exif = photo.metadata().exif();
        // Too few programs heed an orientation in PNG, so there the pixels are turned.
        boolean turned = format == OutputFormat.PNG;
        boolean swapped = turned && photo.metadata().orientation() >= 5;
        int width = swapped ? photo.picture().height() : photo.picture().width();
        int height = swapped ? photo.picture().width() : photo.picture().height();
        OptionalDouble widthMm = photo.metadata().sensorWidthMm().stream()
                .map(stored -> swapped ? stored * width / height : stored)
                .findFirst();
        boolean srgb = format != OutputFormat.FLOAT_TIFF
                && format != OutputFormat.DNG
                && photo.metadata().colourSpace().isSrgb();
        Directory main = Directory.EMPTY
                .with(Tag.X_RESOLUTION, Field.ofRationals(300))
                .with(Tag.Y_RESOLUTION, Field.ofRationals(300))
                .with(Tag.RESOLUTION_UNIT, Field.ofShorts(2))
                .with((format == OutputFormat.DNG ? exif : exif.withoutDngTags()).main())
                .with(
                        Tag.ORIENTATION,
                        Field.ofShorts(turned ? 1 : photo.metadata().orientation()))
                .with(Tag.SOFTWARE, Field.ofText(SOFTWARE));
        if (photo.mosaic().isEmpty()) {
            // It describes the sensor's own samples.
            main = main.without(Tag.NOISE_PROFILE);
        }
        Directory shot = Directory.EMPTY
                .with(Tag.EXIF_VERSION, version("0232"))
                .with(Tag.FLASHPIX_VERSION, version("0100"))
                .with(SensorWidth.stated(exif.shot(), widthMm, width))
                .with(Tag.COLOUR_SPACE, Field.ofShorts(srgb ? SRGB : OTHER_SPACE))
                .without(Tag.PIXEL_WIDTH, Tag.PIXEL_HEIGHT);
        if (format == OutputFormat.JPEG || format == OutputFormat.PNG) {
            // EXIF wants these where it does not share a directory with the pixels.
            main = main.with(Tag.YCBCR_POSITIONING, Field.ofShorts(1));
            shot = shot.with(Tag.COMPONENTS, Field.ofOpaque(new byte[] {1, 2, 3, 0}))
                    .with(Tag.PIXEL_WIDTH, Field.ofLongs(width))
                    .with(Tag.PIXEL_HEIGHT, Field.ofLongs(height));
        }
        return new Exif(main, shot, exif.gps());
    }

    private static Field version(String digits) {
        return Field.ofOpaque(digits.getBytes(StandardCharsets.US_ASCII));
    }

    /** The tags as a block of their own, for PNG and JPEG. */
    public static byte[] block(Exif exif) {
        return TiffHeader.of(List.of(Directory.EMPTY), exif);
    }

    /** The tags without long descriptions and comments. */
    public static Exif shortened(Exif exif, int mostBytes) {
        return new Exif(
                exif.main().noLongerThan(mostBytes),
                exif.shot().noLongerThan(mostBytes),
                exif.gps().noLongerThan(mostBytes));
    }

    /** An editor that saves the file again keeps the record but names itself; the file is then not Singlet's. */
    public static Optional<String> record(Exif exif, byte[] xmp) {
        return exif.main().text(Tag.SOFTWARE).filter(SOFTWARE::equals).flatMap(ours -> Xmp.record(xmp));
    }
}
