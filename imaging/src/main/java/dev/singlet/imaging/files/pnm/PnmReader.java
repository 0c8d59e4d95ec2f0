package dev.singlet.imaging.files.pnm;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.Limits;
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
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** PGM and PPM files, in bytes or in text, with any largest value. They state no colour space. */
public final class PnmReader implements PictureFile {
    /** The kind, the width, the height and the largest value, with blanks or comments between. */
    private static final Pattern HEADER =
            Pattern.compile("P([2356])" + "(?:\\s|#[^\\r\\n]*+)++(\\d{1,9})".repeat(3) + "(?:#[^\\r\\n]*+)?\\s");

    /** Room for the comments that cameras put their settings in. */
    private static final int MOST_HEADER_BYTES = 1 << 16;

    private static final int WHITE = 65535;

    private final Bytes bytes;
    private final PhotoSize size;
    private final boolean text;
    private final int largest;
    private final int start;

    public PnmReader(Bytes bytes) throws IOException {
        this.bytes = bytes;
        Matcher header = HEADER.matcher(
                new String(bytes.read(0, Math.min(MOST_HEADER_BYTES, bytes.size())), StandardCharsets.ISO_8859_1));
        if (!header.lookingAt()) {
            throw new Malformed("its header is incomplete");
        }
        int kind = Integer.parseInt(header.group(1));
        text = kind <= 3;
        size = new PhotoSize(
                Integer.parseInt(header.group(2)), Integer.parseInt(header.group(3)), kind % 3 == 0 ? 3 : 1);
        largest = Integer.parseInt(header.group(4));
        start = header.end();
        Limits.check(size.width(), size.height(), size.channels());
        if (largest < 1 || largest > WHITE) {
            throw new Malformed("its largest value is not from 1 to " + WHITE);
        }
        bytes.require(start, (long) rowSamples() * size.height() * (text ? 1 : sampleBytes()));
    }

    /** The largest value that a file's header states; empty if it is no PGM or PPM file. */
    public static OptionalInt largestValueIn(Path file) {
        try (FileChannel channel = FileChannel.open(file)) {
            return OptionalInt.of(new PnmReader(Bytes.of(channel)).largest);
        } catch (IOException another) {
            return OptionalInt.empty();
        }
    }

    @Override
    public PhotoSize size() {
        return size;
    }

    @Override
    public Photo decode(Encoding encoding) throws IOException {
        int bits = Integer.bitCount(largest + 1) == 1 ? Integer.bitCount(largest) : Character.SIZE;
        LightPlanes canvas = new LightPlanes(
                new LightPlanes.Layout(
                        size, size.channels() == 1 ? ChannelKind.GREY : ChannelKind.RGB, LightPlanes.Alpha.NONE, bits),
                ColourInterpretation.untagged(Exif.NONE, false).under(encoding));
        ByteBuffer words = bytes.buffer(start, text ? bytes.size() - start : 0);
        char[] codes = new char[rowSamples()];
        long rowBytes = (long) codes.length * sampleBytes();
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
        if (!text) {
            return sampleBytes() == 1 ? Byte.toUnsignedInt(row.get()) : row.getChar();
        }
        int value = -1;
        boolean comment = false;
        while (row.hasRemaining()) {
            byte letter = row.get();
            comment = letter == '#' || (comment && letter != '\n' && letter != '\r');
            if (!comment && letter >= '0' && letter <= '9') {
                value = Math.min(WHITE + 1, 10 * Math.max(0, value) + letter - '0');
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

    private int rowSamples() {
        return size.width() * size.channels();
    }

    private int sampleBytes() {
        return largest > 255 ? 2 : 1;
    }
}
