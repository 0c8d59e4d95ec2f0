package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Page;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Knows RAW files by their content: those under another name, and those that the installed LibRaw cannot read. */
public final class RawKinds {
    private static final Pattern SIGNATURES =
            Pattern.compile("(?s)FUJIFILM|FOVb|\\x00MRM|IIR[OS]|MMOR|IIU\\x00|....ftypcrx|II....HEAPCCDR");
    private static final int HEAD_BYTES = 16;

    private static final int YCBCR = 6;
    private static final int OLD_JPEG = 6;
    private static final int LOSSLESS_JPEG = 7;
    private static final int VC5 = 9;
    private static final int SONY_HQ = 32766;
    private static final int NIKON = 34713;
    private static final int JPEG_XL = 52546;

    /** The first two markers of JPEG XS, on which Nikon's High Efficiency is built. */
    private static final int JPEG_XS_START = 0xFF10FF50;

    /** A developed TIFF is mostly its first page, or has more pages; a RAW file's first page is a small preview. */
    private static final int LARGER_THAN_PREVIEW = 2;

    private RawKinds() {}

    /** Whether a file that is not TIFF starts as a RAW format does. */
    public static boolean isSigned(Bytes bytes) throws IOException {
        return SIGNATURES.matcher(head(bytes)).lookingAt();
    }

    /** Whether a TIFF file is a RAW file, as some cameras name theirs. */
    public static boolean hidesIn(Path file, Bytes bytes) throws IOException {
        TiffFile tiff = new TiffFile(bytes);
        Directory first = tiff.first();
        int photometric = tiff.fullPicture().integer(Tag.PHOTOMETRIC, 0);
        if (first.has(Tag.DNG_VERSION)
                || photometric == DngWriter.BAYER
                || photometric == DngWriter.LINEAR_RAW
                || head(bytes).startsWith("CR\2", 8)) {
            return true;
        }
        // Others keep their samples where only their maker's notes point, so LibRaw is asked.
        Page page = new Page(tiff, first);
        double pageBytes = (double) page.width()
                * page.height()
                * page.samples()
                * page.format().bits()
                / Byte.SIZE;
        boolean makersOwn = page.compression() > Short.MAX_VALUE - 1 && !page.canDecompress();
        if (!first.has(Tag.MAKE) || (bytes.size() < LARGER_THAN_PREVIEW * pageBytes && !makersOwn)) {
            return false;
        }
        try {
            return RawReport.of(file).size().width() > (makersOwn ? 0 : page.width());
        } catch (Refusal noRaw) {
            return false;
        }
    }

    /** Refuses Nikon's High Efficiency files before LibRaw sees them, since older versions decode them as noise. */
    static void requireNoHighEfficiency(Bytes bytes, Directory tags) throws IOException {
        long[] strips = tags.integers(Tag.STRIP_OFFSETS);
        if (tags.integer(Tag.COMPRESSION, 1) == NIKON
                && strips.length > 0
                && bytes.buffer(strips[0], Integer.BYTES).getInt() == JPEG_XS_START) {
            throw new Refusal(
                    "it is one of Nikon's High Efficiency files (HE or HE*), which no LibRaw decodes; convert it"
                            + " with Adobe's DNG Converter, and set the camera to lossless compression");
        }
    }

    /** Why LibRaw fails on a file that may well be sound, and the way out; empty if nothing is known against it. */
    static Optional<Refusal> obstacle(Bytes bytes) throws IOException {
        if (head(bytes).startsWith("FOVb")) {
            return Optional.of(
                    new Refusal(
                            "it is a Foveon file, which this build of LibRaw cannot read; export a 16-bit TIFF from the camera maker's program"));
        }
        Directory tags = tags(bytes);
        int compression = tags.integer(Tag.COMPRESSION, 1);
        String cause = null;
        if (tags.has(Tag.WIDTH)) {
            new Page(new TiffFile(bytes), tags).requireWhole();
        }
        if (compression == JPEG_XL) {
            cause =
                    "it is compressed with JPEG XL, which this build of LibRaw cannot read; save it as a DNG with lossless JPEG or no compression (DNG 1.4)";
        } else if (compression == SONY_HQ && tags.text(Tag.MAKE).orElse("").equalsIgnoreCase("Sony")) {
            cause =
                    "it has one of Sony's newest compressions, which this LibRaw cannot read; update LibRaw, or convert the file to DNG";
        } else if (compression == VC5 && tags.has(Tag.DNG_VERSION)) {
            cause =
                    "it is compressed with GoPro's VC-5, which this build of LibRaw cannot read; convert it to a plain DNG";
        } else if ((compression == OLD_JPEG || compression == LOSSLESS_JPEG)
                && !tags.has(Tag.DNG_VERSION)
                && tags.text(Tag.MAKE).orElse("").equalsIgnoreCase("Sony")) {
            boolean reduced = tags.integer(Tag.PHOTOMETRIC, 0) == YCBCR;
            cause = "it is one of Sony's lossless "
                    + (reduced ? "M or S files, which need LibRaw 0.22" : "files, which need LibRaw 0.21")
                    + "; update LibRaw, or convert the file to DNG";
        }
        return Optional.ofNullable(cause).map(Refusal::new);
    }

    /** The tags of a TIFF-based file's first directory, overruled by those of its full picture; none for other files. */
    static Directory tags(Bytes bytes) {
        try {
            TiffFile tiff = new TiffFile(bytes);
            return tiff.first().with(tiff.fullPicture());
        } catch (IOException noTiff) {
            return Directory.EMPTY;
        }
    }

    private static String head(Bytes bytes) throws IOException {
        return new String(bytes.read(0, Math.min(HEAD_BYTES, bytes.size())), StandardCharsets.ISO_8859_1);
    }
}
