package dev.singlet.imaging.files.png;

import dev.singlet.imaging.colour.ColourSpace;
import dev.singlet.imaging.colour.IccWriter;
import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.files.codec.Pipeline;
import dev.singlet.imaging.files.codec.Rendering;
import dev.singlet.imaging.files.codec.Tags;
import dev.singlet.imaging.files.codec.Xmp;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.tiff.Exif;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.Adler32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Writes 16-bit PNG files. Blocks of rows are compressed on every thread, which the JDK's writer cannot do. */
public final class PngWriter {
    private static final byte DIFFERENCE_TO_LEFT = 1;

    /** The cases of its letters make it optional, private, and not to be copied by an editor. */
    private static final String SEAL_CHUNK = "seAL";

    private record Block(byte[] filtered, byte[] packed) {}

    private PngWriter() {}

    /** Writes all but the {@link #ending}. */
    public static void write(Photo photo, Exif exif, byte[] xmp, OutputStream stream) throws IOException {
        Rendering rows = Rendering.of(photo, 16, true).upright(photo.metadata().orientation());
        boolean grey = photo.picture().channels() == 1;
        int type = (grey ? 0 : PngReader.COLOUR) | (photo.alpha().isPresent() ? PngReader.ALPHA : 0);
        ByteBuffer header = ByteBuffer.allocate(13).putInt(rows.width()).putInt(rows.height());
        stream.write(PngChunks.SIGNATURE.getBytes(StandardCharsets.ISO_8859_1));
        PngChunks.write(stream, "IHDR", header.put((byte) 16).put((byte) type).array());
        writeColour(photo.metadata().colourSpace(), grey, stream);
        PngChunks.write(stream, "eXIf", Tags.block(exif));
        byte[] label = Xmp.PNG_LABEL.getBytes(StandardCharsets.ISO_8859_1);
        PngChunks.write(
                stream,
                "iTXt",
                ByteBuffer.allocate(label.length + xmp.length)
                        .put(label)
                        .put(xmp)
                        .array());
        // Together the data chunks make one zlib stream: its header, the blocks, and their checksum.
        PngChunks.write(stream, "IDAT", new byte[] {0x78, 0x01});
        Adler32 checksum = new Adler32();
        Pipeline.run(rows.blocks(), index -> block(rows, index), block -> {
            checksum.update(block.filtered());
            PngChunks.write(stream, "IDAT", block.packed());
        });
        PngChunks.write(stream, "IDAT", number((int) checksum.getValue()));
    }

    /** The last two chunks. */
    public static byte[] ending(byte[] seal) throws IOException {
        ByteArrayOutputStream chunks = new ByteArrayOutputStream();
        PngChunks.write(chunks, SEAL_CHUNK, seal);
        PngChunks.write(chunks, "IEND", new byte[0]);
        return chunks.toByteArray();
    }

    private static void writeColour(ColourSpace space, boolean grey, OutputStream stream) throws IOException {
        if (space.isSrgb()) {
            PngChunks.write(stream, "sRGB", new byte[1]);
            return;
        }
        if (space.curve(0).equals(ToneCurve.LINEAR)) {
            PngChunks.write(stream, "gAMA", number(PngReader.UNIT));
        }
        ByteArrayOutputStream chunk = new ByteArrayOutputStream();
        chunk.writeBytes("ICC profile\0\0".getBytes(StandardCharsets.US_ASCII));
        try (OutputStream packed = new DeflaterOutputStream(chunk)) {
            packed.write(IccWriter.profile(space, grey));
        }
        PngChunks.write(stream, "iCCP", chunk.toByteArray());
    }

    private static Block block(Rendering rows, int index) {
        byte[] plain = new byte[rows.blockBytes(index)];
        rows.render(index, ByteBuffer.wrap(plain));
        int rowBytes = rows.rowBytes();
        int pixelBytes = 2 * rows.channels();
        byte[] filtered = new byte[plain.length + plain.length / rowBytes];
        for (int from = 0, to = 0; from < plain.length; from += rowBytes, to += rowBytes) {
            filtered[to++] = DIFFERENCE_TO_LEFT;
            System.arraycopy(plain, from, filtered, to, pixelBytes);
            for (int i = pixelBytes; i < rowBytes; i++) {
                filtered[to + i] = (byte) (plain[from + i] - plain[from + i - pixelBytes]);
            }
        }
        return new Block(filtered, deflate(filtered, index == rows.blocks() - 1));
    }

    private static byte[] deflate(byte[] bytes, boolean last) {
        Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
        try {
            deflater.setInput(bytes);
            if (last) {
                deflater.finish();
            }
            ByteArrayOutputStream packed = new ByteArrayOutputStream(bytes.length);
            byte[] piece = new byte[1 << 16];
            int length;
            do {
                length = deflater.deflate(piece, 0, piece.length, Deflater.SYNC_FLUSH);
                packed.write(piece, 0, length);
            } while (last ? !deflater.finished() : length == piece.length);
            return packed.toByteArray();
        } finally {
            deflater.end();
        }
    }

    private static byte[] number(int value) {
        return ByteBuffer.allocate(4).putInt(value).array();
    }
}
