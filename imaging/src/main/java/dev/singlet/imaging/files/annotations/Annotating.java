package dev.singlet.imaging.files.annotations;

import dev.singlet.imaging.files.codec.PictureFile;
import dev.singlet.imaging.files.codec.Xmp;
import dev.singlet.imaging.files.raw.RawReader;
import dev.singlet.imaging.photo.Annotations;
import dev.singlet.imaging.photo.FrameCrop;
import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.tiff.Exif;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Gathers a photo's {@link Annotations}: from IPTC, then its XMP, then a sidecar, which overrules its EXIF too. */
public final class Annotating {
    private static final String CAMERA_RAW = "http://ns.adobe.com/camera-raw-settings/1.0/";

    /** Sidecars with many masks reach a few megabytes. */
    private static final long MOST_SIDECAR_BYTES = 64 << 20;

    private Annotating() {}

    public static Photo annotated(Photo photo, Path file, PictureFile source) throws IOException {
        List<String> notes = new ArrayList<>();
        XmpProperties properties = new XmpProperties();
        byte[] iptc = source.iptc();
        if (iptc.length > 0) {
            properties.add(Iptc.asXmp(iptc));
        }
        if (!properties.add(source.xmp())) {
            notes.add("Its XMP is damaged, so any rating, keywords or title in it are not carried over.");
        }
        Optional<String> record = properties.text(Xmp.SINGLET, "Record");
        boolean raw = source instanceof RawReader;
        Optional<FrameCrop> crop = raw ? Optional.empty() : crop(properties);
        Metadata metadata = photo.metadata();
        for (LensCorrection correction : LensCorrection.values()) {
            if (properties
                            .text(LensCorrection.SCHEMA, correction.property())
                            .filter("True"::equalsIgnoreCase)
                            .isPresent()
                    && !source.leftToTheReader().contains(correction)) {
                metadata = metadata.after(correction);
            }
        }
        Exif exif = XmpTags.under(metadata.exif(), properties);
        for (Path sidecar : sidecars(file, raw)) {
            XmpProperties edits = new XmpProperties();
            if (!add(sidecar, edits)) {
                notes.add("Its sidecar " + sidecar.getFileName()
                        + " cannot be read, so any rating, keywords, place or date in it are not carried over.");
            }
            properties.addAll(edits);
            exif = XmpTags.over(exif, edits);
        }
        Annotations found = new Annotations(properties.describing(), iptc, record, crop);
        return photo.withMetadata(metadata.with(exif).withAnnotations(found)).noting(notes);
    }

    private static boolean add(Path sidecar, XmpProperties properties) {
        try {
            return Files.size(sidecar) <= MOST_SIDECAR_BYTES && properties.add(Files.readAllBytes(sidecar));
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** darktable and digiKam add their ending to the name; Adobe's takes the place of a RAW file's. The newest is last. */
    private static List<Path> sidecars(Path file, boolean raw) {
        String name = String.valueOf(file.getFileName());
        try {
            return (raw ? Stream.of(name, name.replaceFirst("\\.[^.]*$", "")) : Stream.of(name))
                    .flatMap(stem -> Stream.of(stem + ".xmp", stem + ".XMP")
                            .map(file::resolveSibling)
                            .filter(Files::isRegularFile)
                            .limit(1))
                    .distinct()
                    .sorted(Comparator.comparingLong(sidecar -> sidecar.toFile().lastModified()))
                    .toList();
        } catch (InvalidPathException unspellable) {
            return List.of();
        }
    }

    /** Lightroom and Camera Raw leave their settings in an export, and in an original whose pixels they have not touched. */
    private static Optional<FrameCrop> crop(XmpProperties properties) {
        if (properties
                        .text(CAMERA_RAW, "HasCrop")
                        .filter("True"::equalsIgnoreCase)
                        .isEmpty()
                || properties
                        .text(CAMERA_RAW, "AlreadyApplied")
                        .filter("False"::equalsIgnoreCase)
                        .isPresent()) {
            return Optional.empty();
        }
        FrameCrop crop = new FrameCrop(
                number(properties, "CropLeft", 0),
                number(properties, "CropTop", 0),
                number(properties, "CropRight", 1),
                number(properties, "CropBottom", 1),
                number(properties, "CropAngle", 0),
                false);
        return Optional.of(crop)
                .filter(found -> found.width() > 0 && found.height() > 0 && found.width() * found.height() < 1);
    }

    private static double number(XmpProperties properties, String name, double otherwise) {
        return properties
                .text(CAMERA_RAW, name)
                .filter(text -> text.matches("[-+]?\\d{0,3}\\.?\\d+"))
                .map(Double::parseDouble)
                .orElse(otherwise);
    }
}
