package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.tiff.Malformed;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** A 16-bit PGM, PPM or PAM picture on its way out of LibRaw. */
final class Pixmap {
    private static final int PGM = 5;
    private static final int PAM = 7;

    /** LibRaw's fourth channel is the green of the rows that have blue. */
    private static final int SECOND_GREEN = 3;

    private final DataInputStream stream;
    private final int channels;
    private final int width;
    private final int height;
    private final byte[] bytes;

    private Pixmap(InputStream pipe) throws IOException {
        stream = new DataInputStream(pipe);
        int kind = number();
        width = number();
        height = number();
        channels = kind == PAM ? number() : kind == PGM ? 1 : 3;
        if (number() != SensorSamples.WHITE) {
            throw new Malformed("LibRaw made no 16-bit picture of it");
        }
        // PAM ends its header with a line that names the channels, and one that says so.
        for (int lines = kind == PAM ? 2 : 0; lines > 0; ) {
            lines -= stream.readUnsignedByte() == '\n' ? 1 : 0;
        }
        Limits.check(width, height, channels);
        bytes = new byte[2 * width * channels];
    }

    /** The picture, with white at 1. */
    static Picture picture(InputStream pipe) throws IOException {
        Pixmap pixmap = new Pixmap(pipe);
        List<Plane> planes = Parallel.map(pixmap.channels, c -> new Plane(pixmap.width, pixmap.height));
        char[] row = new char[pixmap.width * pixmap.channels];
        for (int y = 0; y < pixmap.height; y++) {
            pixmap.read(row);
            for (int c = 0; c < pixmap.channels; c++) {
                Plane plane = planes.get(c);
                for (int x = 0; x < pixmap.width; x++) {
                    plane.set(x, y, row[x * pixmap.channels + c] / (float) SensorSamples.WHITE);
                }
            }
        }
        return new Picture(planes);
    }

    /**
     * The one sample of each pixel, from a picture of half the size with a channel for each place in the pattern. It is
     * empty if the picture turns out otherwise, and so to have another pattern.
     */
    static Optional<SensorSamples> mosaic(InputStream pipe, Mosaic mosaic, PhotoSize size) throws IOException {
        Pixmap cells = new Pixmap(pipe);
        int width = size.width();
        if (cells.channels != 4 || cells.width != (width + 1) / 2 || cells.height != (size.height() + 1) / 2) {
            return Optional.empty();
        }
        char[] codes = new char[width * size.height()];
        char[] row = new char[4 * cells.width];
        for (int y = 0; y < size.height(); y++) {
            if (y % 2 == 0) {
                cells.read(row);
            }
            for (int first = 0; first < 2; first++) {
                int channel = mosaic.channelAt(first + 1, y) == 2 ? SECOND_GREEN : mosaic.channelAt(first, y);
                unpack(row, channel, codes, y * width + first, (y + 1) * width);
            }
        }
        return Optional.of(new SensorSamples(width, size.height(), codes));
    }

    private static void unpack(char[] cells, int channel, char[] codes, int from, int to) {
        for (int i = from, at = channel; i < to; i += 2, at += 4) {
            codes[i] = cells[at];
        }
    }

    private void read(char[] row) throws IOException {
        stream.readFully(bytes);
        ByteBuffer.wrap(bytes).asCharBuffer().get(row);
    }

    /** The header's next number, and the one character after it. */
    private int number() throws IOException {
        int letter = stream.readUnsignedByte();
        while (!Character.isDigit(letter)) {
            letter = stream.readUnsignedByte();
        }
        int number = 0;
        for (; Character.isDigit(letter); letter = stream.readUnsignedByte()) {
            number = 10 * number + letter - '0';
        }
        return number;
    }
}
