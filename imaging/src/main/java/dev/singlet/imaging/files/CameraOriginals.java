package dev.singlet.imaging.files;

import dev.singlet.imaging.files.codec.Xmp;
import dev.singlet.imaging.files.jpeg.JpegReader;
import dev.singlet.imaging.files.png.PngChunks;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Knows the files that a camera wrote. They cannot be made again, so nothing may replace them. */
@Internal
public final class CameraOriginals {
    private static final Pattern JPEG_NAME = Pattern.compile("(?i).*\\.jpe?g");

    /** Editors copy the camera's name into what they export. */
    private static final Pattern EDITOR = Pattern.compile(
            "(?i).*(adobe|photoshop|lightroom|gimp|darktable|rawtherapee|capture one|affinity|dxo|magick|dcraw).*");

    private record Header(Exif exif, byte[] xmp) {
        static final Header NONE = new Header(Exif.NONE, new byte[0]);
    }

    private CameraOriginals() {}

    /** Whether this is a RAW file, a picture that names its camera, or the JPEG of a RAW file; and no result of Singlet's. */
    public static boolean isOne(Path file) {
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                || file.toFile().length() == 0) {
            return false;
        }
        Header header = headerOf(file);
        if (new String(header.xmp(), StandardCharsets.UTF_8).contains(Xmp.SINGLET)) {
            return false;
        }
        boolean namesCamera = header.exif().main().text(Tag.MAKE).isPresent()
                || header.exif().main().text(Tag.MODEL).isPresent();
        if (JPEG_NAME.matcher(String.valueOf(file.getFileName())).matches()) {
            // An editor's name proves nothing here: many write it into the camera's own JPEG, with a rating.
            return namesCamera || hasRawBeside(file);
        }
        String software = header.exif().main().text(Tag.SOFTWARE).orElse("");
        return PhotoFiles.isRaw(file)
                || (namesCamera && !EDITOR.matcher(software).matches());
    }

    private static Header headerOf(Path file) {
        try (FileChannel channel = FileChannel.open(file)) {
            Bytes bytes = Bytes.of(channel);
            return switch (Container.of(bytes)) {
                case TIFF ->
                    new Header(Exif.read(bytes), new TiffFile(bytes).first().bytes(Tag.XMP));
                case PNG -> {
                    PngChunks chunks = new PngChunks(bytes);
                    yield new Header(chunks.exif(), chunks.xmp());
                }
                case JPEG -> {
                    JpegReader jpeg = new JpegReader(bytes);
                    yield new Header(jpeg.exif(), jpeg.xmp());
                }
                default -> Header.NONE;
            };
        } catch (IOException | UncheckedIOException | Refusal unreadable) {
            return Header.NONE;
        }
    }

    private static boolean hasRawBeside(Path file) {
        try (Stream<Path> others = Files.list(file.toAbsolutePath().resolveSibling("."))) {
            return others.anyMatch(
                    other -> PhotoFiles.isRaw(other) && stem(other).equalsIgnoreCase(stem(file)));
        } catch (IOException | UncheckedIOException unlisted) {
            return false;
        }
    }

    private static String stem(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }
}
