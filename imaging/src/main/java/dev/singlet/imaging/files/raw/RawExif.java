package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.files.jpeg.JpegReader;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** Finds a RAW file's EXIF tags, and fills their gaps from LibRaw's report. */
final class RawExif {
    /** Formats that are not TIFF keep their tags within this much of the start. */
    private static final int HEAD_BYTES = 1 << 20;

    private static final int PANASONIC_PREVIEW = 0x2E;
    private static final String PACKET_END = "</x:xmpmeta>";

    private RawExif() {}

    static Exif read(Bytes bytes, RawReport report) throws IOException {
        Exif found = Exif.read(bytes);
        if (found.shot().fields().isEmpty()) {
            found = embedded(bytes.read(0, Math.min(HEAD_BYTES, bytes.size()))).with(found);
        }
        found = ofPreview(bytes).with(found);
        Exif exif = report.equipment().with(found.shot().fields().isEmpty() ? report.exposure() : Exif.NONE);
        exif = exif.with(found);

        OptionalInt orientation = report.orientation();
        return orientation.isEmpty() ? exif : exif.withMain(Tag.ORIENTATION, Field.ofShorts(orientation.getAsInt()));
    }

    /** Panasonic and Leica keep only a few tags for the RAW picture, and the whole set in its preview. */
    private static Exif ofPreview(Bytes bytes) {
        Exif all = embedded(RawKinds.tags(bytes).bytes(PANASONIC_PREVIEW));
        return new Exif(all.main(), all.shot().without(Tag.PIXEL_WIDTH, Tag.PIXEL_HEIGHT), all.gps());
    }

    /** The XMP packet near the start of a file that is not TIFF, where cameras put their ratings; empty if there is none. */
    static byte[] packet(Bytes bytes) throws IOException {
        byte[] head = bytes.read(0, Math.min(HEAD_BYTES, bytes.size()));
        String text = new String(head, StandardCharsets.ISO_8859_1);
        int start = text.indexOf("<x:xmpmeta");
        int end = text.indexOf(PACKET_END, start);
        return start < 0 || end < 0 ? new byte[0] : Arrays.copyOfRange(head, start, end + PACKET_END.length());
    }

    /** Canon's CR3 has a small TIFF file for each directory; Fujifilm's RAF and Minolta's MRW have one block. */
    static Exif embedded(byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (text.startsWith("ftypcrx", 4)) {
            return Exif.of(box(head, text, "CMT1"), box(head, text, "CMT2"), box(head, text, "CMT4"));
        }
        for (String label : List.of(JpegReader.EXIF_LABEL, "\0TTW")) {
            int at = text.indexOf(label);
            if (at >= 0) {
                // Minolta's label is followed by a length.
                return Exif.read(Bytes.of(head, at + (label.equals("\0TTW") ? 8 : label.length())));
            }
        }
        return Exif.NONE;
    }

    private static Directory box(byte[] head, String text, String name) {
        int at = text.indexOf(name);
        try {
            return at < 0 ? Directory.EMPTY : new TiffFile(Bytes.of(head, at + name.length())).first();
        } catch (IOException broken) {
            return Directory.EMPTY;
        }
    }
}
