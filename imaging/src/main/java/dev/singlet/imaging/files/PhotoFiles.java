package dev.singlet.imaging.files;

import dev.singlet.imaging.files.annotations.Annotating;
import dev.singlet.imaging.files.codec.Damage;
import dev.singlet.imaging.files.codec.PictureFile;
import dev.singlet.imaging.files.codec.Seal;
import dev.singlet.imaging.files.codec.Tags;
import dev.singlet.imaging.files.codec.Xmp;
import dev.singlet.imaging.files.jpeg.JpegReader;
import dev.singlet.imaging.files.jpeg.JpegWriter;
import dev.singlet.imaging.files.png.PngChunks;
import dev.singlet.imaging.files.png.PngReader;
import dev.singlet.imaging.files.png.PngWriter;
import dev.singlet.imaging.files.pnm.PnmReader;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.files.raw.DngWriter;
import dev.singlet.imaging.files.raw.LibRaw;
import dev.singlet.imaging.files.raw.RawKinds;
import dev.singlet.imaging.files.raw.RawReader;
import dev.singlet.imaging.files.tiff.TiffReader;
import dev.singlet.imaging.files.tiff.TiffWriter;
import dev.singlet.imaging.photo.Annotations;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Page;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffFile;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Reads RAW, TIFF, PNG, JPEG, PGM and PPM files, and writes TIFF, PNG, JPEG and DNG. Every method may be called from any thread,
 * and throws a {@link Refusal} that names the file when it cannot do its work.
 */
public final class PhotoFiles {
    private static final Set<String> DEVELOPED =
            Set.of("tif", "tiff", "png", "jpg", "jpeg", "jpe", "jfif", "pgm", "ppm", "pnm");
    private static final Set<String> RAW = Set.of(
            "3fr", "arq", "arw", "bay", "cap", "cine", "cr2", "cr3", "crw", "cs1", "dcr", "dcs", "dng", "drf", "erf",
            "fff", "gpr", "iiq", "k25", "kdc", "mdc", "mef", "mos", "mrw", "nef", "nrw", "orf", "ori", "pef", "pxn",
            "raf", "raw", "rdc", "rw2", "rwl", "sr2", "srf", "srw", "sti", "x3f");

    @FunctionalInterface
    private interface Reading<T> {
        T from(Bytes bytes) throws IOException;
    }

    private PhotoFiles() {}

    /** Whether the name is that of a picture, in any case. Hidden files, such as macOS's {@code ._*}, are not. */
    public static boolean isPhoto(Path file) {
        return !String.valueOf(file.getFileName()).startsWith(".")
                && (DEVELOPED.contains(extension(file)) || isRaw(file));
    }

    /** Whether the name is that of a RAW file. */
    public static boolean isRaw(Path file) {
        return RAW.contains(extension(file));
    }

    /** Whether LibRaw's programs, which RAW files need, are installed. */
    public static boolean readsRaw() {
        return LibRaw.isInstalled();
    }

    /** The size from the header, without decoding the picture. */
    public static PhotoSize probe(Path file) {
        return reading(file, bytes -> open(file, bytes).size());
    }

    public static Photo read(Path file) {
        return read(file, Encoding.AUTO);
    }

    public static Photo read(Path file, Encoding encoding) {
        return reading(file, bytes -> {
            PictureFile source = open(file, bytes);
            return Annotating.annotated(source.decode(encoding), file, source);
        });
    }

    /** Whether a file is to the byte as {@link #write} left it; for one of the first release, whether its XMP is. */
    @Internal
    public static boolean isUntouched(Path file) {
        return reading(
                file,
                bytes -> Xmp.isFirstReleases(packet(bytes))
                        || Seal.isIntact(bytes, Container.of(bytes).ending()));
    }

    /** The record that {@link #write} stored; empty if the file is missing, broken or another program's. */
    public static Optional<String> recordOf(Path file) {
        try {
            return reading(file, PhotoFiles::recordIfWhole);
        } catch (Refusal unreadable) {
            return Optional.empty();
        }
    }

    /** Refuses a format that cannot hold this photo, and returns notes on what it would lose. Call it before solving. */
    public static List<String> checkFormat(Photo photo, OutputFormat format) {
        if (format == OutputFormat.DNG && photo.kind() != ChannelKind.CAMERA) {
            throw new Refusal("only a three-colour RAW photo can become a DNG file; choose another format");
        }
        if (photo.kind() == ChannelKind.BANDS && (format == OutputFormat.PNG || format == OutputFormat.JPEG)) {
            throw new Refusal(format + " cannot hold its " + photo.picture().channels() + " bands; choose TIFF");
        }
        List<String> notes = new ArrayList<>();
        if (format == OutputFormat.DNG && photo.storage().bits() == Float.SIZE) {
            notes.add(
                    "Its range needs a floating-point DNG, which RawTherapee 5.9 and LibRaw 0.20 do not read; for those,"
                            + " choose float TIFF.");
        }
        if (format == OutputFormat.JPEG && photo.alpha().isPresent()) {
            notes.add("JPEG has no alpha channel, so transparency is lost; TIFF and PNG keep it.");
        }
        if (format == OutputFormat.JPEG
                && photo.metadata().colourSpace().curve(0).isLinear()) {
            notes.add("Linear light in JPEG's 8 bits shows bands in the shadows; TIFF and PNG have 16.");
        }
        if (format == OutputFormat.JPEG && !JpegWriter.holds(photo.metadata().annotations())) {
            notes.add(
                    "Its keywords and other annotations are too long for JPEG, and are lost; TIFF and PNG keep them.");
        }
        return notes;
    }

    /**
     * Develops and encodes the photo, and writes it whole or not at all, replacing any file of that name.
     *
     * @param record one line on what was done, stored in the file as XMP; see {@link #recordOf}
     */
    public static void write(Photo photo, Path file, OutputFormat format, String record) {
        try {
            checkFormat(photo, format);
            Container container =
                    switch (format) {
                        case PNG -> Container.PNG;
                        case JPEG -> Container.JPEG;
                        default -> Container.TIFF;
                    };
            WholeFile.Content content = stream -> write(asStored(photo, format), format, record, stream);
            WholeFile.writeOverLink(file, stream -> Seal.write(content, container.ending(), stream));
        } catch (Refusal refusal) {
            throw refusal.about(file);
        }
    }

    private static void write(Photo photo, OutputFormat format, String record, OutputStream stream) throws IOException {
        Exif exif = Tags.of(photo, format);
        Annotations annotations = photo.metadata().annotations();
        byte[] xmp = Xmp.packet(record, Xmp.corrections(photo.metadata()) + annotations.properties());
        Exif annotated = exif.withMain(Tag.XMP, Field.ofBytes(xmp));
        if (annotations.iptc().length > 0) {
            annotated = annotated.withMain(Tag.IPTC, Field.ofWords(annotations.iptc()));
        }
        switch (format) {
            case TIFF -> TiffWriter.write(photo, 16, annotated, stream);
            case FLOAT_TIFF -> TiffWriter.write(photo, Float.SIZE, annotated, stream);
            case PNG -> PngWriter.write(photo, exif, xmp, stream);
            case JPEG -> JpegWriter.write(photo, exif, xmp, stream);
            case DNG -> DngWriter.write(photo, annotated, stream);
        }
    }

    /** Only DNG holds a mosaic. */
    private static Photo asStored(Photo photo, OutputFormat format) {
        Photo full = format == OutputFormat.DNG ? photo : Development.demosaiced(photo);
        return format == OutputFormat.JPEG && !JpegWriter.holds(photo.metadata().annotations())
                ? full.withMetadata(full.metadata().withAnnotations(Annotations.NONE))
                : full;
    }

    private static <T> T reading(Path file, Reading<T> reading) {
        Damage.requireFile(file);
        try (FileChannel channel = FileChannel.open(file)) {
            return reading.from(Bytes.of(channel));
        } catch (IOException failure) {
            throw Damage.unreadable(file, failure);
        } catch (UncheckedIOException failure) {
            throw Damage.unreadable(file, Objects.requireNonNull(failure.getCause()));
        } catch (Refusal refusal) {
            throw refusal.about(file);
        }
    }

    private static PictureFile open(Path file, Bytes bytes) throws IOException {
        if (bytes.size() == 0) {
            throw new Refusal("the file is empty; copy or export it again");
        }
        return switch (Container.of(bytes)) {
            case PNG -> new PngReader(bytes);
            case JPEG -> new JpegReader(bytes);
            case PNM -> new PnmReader(bytes);
            case TIFF ->
                isRaw(file) || RawKinds.hidesIn(file, bytes) ? new RawReader(file, bytes) : new TiffReader(bytes);
            case OTHER -> {
                if (isRaw(file) || RawKinds.isSigned(bytes)) {
                    yield new RawReader(file, bytes);
                }
                throw new Refusal(Container.foreign(bytes)
                        .map(name ->
                                "its format is " + name + ", which Singlet does not read; convert it to TIFF or PNG")
                        .orElse("this is not a RAW, TIFF, PNG or JPEG picture; convert it to one of those"));
            }
        };
    }

    private static byte[] packet(Bytes bytes) throws IOException {
        return switch (Container.of(bytes)) {
            case TIFF -> new TiffFile(bytes).first().bytes(Tag.XMP);
            case PNG -> new PngChunks(bytes).xmp();
            case JPEG -> new JpegReader(bytes).xmp();
            case PNM, OTHER -> new byte[0];
        };
    }

    /** A copy that was cut off has its tags at the front, but must not count as finished. */
    private static Optional<String> recordIfWhole(Bytes bytes) throws IOException {
        return switch (Container.of(bytes)) {
            case TIFF -> {
                TiffFile tiff = new TiffFile(bytes);
                for (Directory tags : tiff.pages(Limits.BANDS)) {
                    new Page(tiff, tags).requireWhole();
                }
                yield Tags.record(Exif.read(bytes), packet(bytes));
            }
            case PNG -> {
                PngChunks chunks = new PngChunks(bytes);
                yield Tags.record(chunks.exif(), chunks.xmp());
            }
            case JPEG -> {
                JpegReader jpeg = new JpegReader(bytes);
                yield jpeg.endsCleanly() ? Tags.record(jpeg.exif(), jpeg.xmp()) : Optional.empty();
            }
            case PNM, OTHER -> Optional.empty();
        };
    }

    private static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.indexOf('.') < 0
                ? ""
                : name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }
}
