package dev.singlet.imaging.files.pnm;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.tiff.Malformed;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/**
 * What stands before the samples of a PGM or PPM picture.
 *
 * @param largest the value that stands for white
 * @param text whether the samples are written out in digits
 */
public record PnmHeader(PhotoSize size, int largest, boolean text) {
    static final int MOST_LARGEST = 65535;

    /** Room for the comments that cameras put their settings in. */
    static final int MOST_BYTES = 1 << 16;

    private static final int MOST_DIGITS = 9;

    /** Reads up to the first sample, and no further. */
    static PnmHeader read(InputStream stream) throws IOException {
        int kind = next(stream) == 'P' ? next(stream) - '0' : 0;
        if (kind != 2 && kind != 3 && kind != 5 && kind != 6) {
            throw new Malformed("it does not start as PGM or PPM does");
        }
        PhotoSize size = new PhotoSize(number(stream), number(stream), kind % 3 == 0 ? 3 : 1);
        int largest = number(stream);
        Limits.check(size.width(), size.height(), size.channels());
        if (largest < 1 || largest > MOST_LARGEST) {
            throw new Malformed("its largest value is not from 1 to " + MOST_LARGEST);
        }
        return new PnmHeader(size, largest, kind <= 3);
    }

    /** A number and the one blank that ends it. */
    private static int number(InputStream stream) throws IOException {
        int value = 0;
        int digits = 0;
        boolean comment = false;
        for (int read = 0; read < MOST_BYTES; read++) {
            int letter = next(stream);
            comment = letter == '#' || (comment && letter != '\n' && letter != '\r');
            if (comment) {
                continue;
            }
            if (letter >= '0' && letter <= '9' && digits++ < MOST_DIGITS) {
                value = 10 * value + letter - '0';
            } else if (!Character.isWhitespace(letter)) {
                break;
            } else if (digits > 0) {
                return value;
            }
        }
        throw new Malformed("its header is incomplete");
    }

    private static int next(InputStream stream) throws IOException {
        int letter = stream.read();
        if (letter < 0) {
            throw new EOFException();
        }
        return letter;
    }

    /** The bits whose range the values are stretched to. */
    int bits() {
        return Integer.bitCount(largest + 1) == 1 ? Integer.bitCount(largest) : Character.SIZE;
    }

    int sampleBytes() {
        return largest > 255 ? 2 : 1;
    }

    int rowSamples() {
        return size.width() * size.channels();
    }

    /** Of the samples, where they are not text. */
    long sampleBytesInAll() {
        return (long) rowSamples() * size.height() * sampleBytes();
    }

    byte[] bytes() {
        return ((size.channels() == 1 ? "P5\n" : "P6\n") + size.width() + " " + size.height() + "\n" + largest + "\n")
                .getBytes(StandardCharsets.US_ASCII);
    }

    /** For people: "1920x1080 in colour, up to 255". */
    String describe() {
        return size.width() + "x" + size.height() + (size.channels() == 1 ? " in grey" : " in colour") + ", up to "
                + largest;
    }
}
