package dev.singlet.imaging.files.pnm;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.files.codec.ColourInterpretation;
import dev.singlet.imaging.files.codec.LightPlanes;
import dev.singlet.imaging.files.codec.PictureFile;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Malformed;
import dev.singlet.imaging.tiff.RowSink;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;

/** PGM and PPM files, in bytes or in text, with any largest value. They state no colour space. */
public final class PnmReader implements PictureFile {
    private final Bytes bytes;
    private final PnmHeader header;
    private final int start;

    public PnmReader(Bytes bytes) throws IOException {
        this.bytes = bytes;
        byte[] head = bytes.read(0, Math.min(PnmHeader.MOST_BYTES, bytes.size()));
        ByteArrayInputStream rest = new ByteArrayInputStream(head);
        try {
            header = PnmHeader.read(rest);
        } catch (EOFException ended) {
            throw new Malformed("its header is incomplete");
        }
        start = head.length - rest.available();
        bytes.require(start, header.sampleBytesInAll() / (header.text() ? header.sampleBytes() : 1));
    }

    /** The largest value that a file's header states; empty if it is no PGM or PPM file. */
    public static OptionalInt largestValueIn(Path file) {
        try (FileChannel channel = FileChannel.open(file)) {
            return OptionalInt.of(new PnmReader(Bytes.of(channel)).header.largest());
        } catch (IOException another) {
            return OptionalInt.empty();
        }
    }

    @Override
    public PhotoSize size() {
        return header.size();
    }

    @Override
    public Photo decode(Encoding encoding) throws IOException {
        PhotoSize size = header.size();
        boolean text = header.text();
        int largest = header.largest();
        int bits = header.bits();
        LightPlanes canvas = new LightPlanes(
                new LightPlanes.Layout(
                        size, size.channels() == 1 ? ChannelKind.GREY : ChannelKind.RGB, LightPlanes.Alpha.NONE, bits),
                ColourInterpretation.untagged(Exif.NONE, false).under(encoding));
        ByteBuffer words = bytes.buffer(start, text ? bytes.size() - start : 0);
        char[] codes = new char[header.rowSamples()];
        long rowBytes = (long) codes.length * header.sampleBytes();
        for (int y = 0; y < size.height(); y++) {
            ByteBuffer row = text ? words : bytes.buffer(start + y * rowBytes, rowBytes);
            for (int i = 0; i < codes.length; i++) {
                int value = next(row);
                if (value > largest) {
                    throw new Malformed("it holds values above the largest that its header states");
                }
                codes[i] = (char) ((value * ((1L << bits) - 1) + largest / 2) / largest);
            }
            canvas.codes(new RowSink.Piece(0, y, size.width(), 0, size.channels()), codes);
        }
        boolean more = !text && bytes.size() - start >= 2 * rowBytes * size.height();
        return canvas.photo(Exif.NONE, 0, more ? List.of("Only the first of its pictures was read.") : List.of());
    }

    private int next(ByteBuffer row) throws IOException {
        if (!header.text()) {
            return header.sampleBytes() == 1 ? Byte.toUnsignedInt(row.get()) : row.getChar();
        }
        int value = -1;
        boolean comment = false;
        while (row.hasRemaining()) {
            byte letter = row.get();
            comment = letter == '#' || (comment && letter != '\n' && letter != '\r');
            if (!comment && letter >= '0' && letter <= '9') {
                value = Math.min(PnmHeader.MOST_LARGEST + 1, 10 * Math.max(0, value) + letter - '0');
            } else if (!comment && !Character.isWhitespace(letter)) {
                throw new Malformed("its picture holds more than whole numbers");
            } else if (value >= 0 && !comment) {
                return value;
            }
        }
        if (value < 0) {
            throw new EOFException();
        }
        return value;
    }
}
