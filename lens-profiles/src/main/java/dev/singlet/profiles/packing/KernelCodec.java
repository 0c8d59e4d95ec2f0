package dev.singlet.profiles.packing;

import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * Packs one kernel: square root, wavelet transform, rounding, run lengths, zlib.
 *
 * <p>The root spends precision where a faint halo needs it, and cannot come back negative. Since a kernel sums to 1, an
 * RMS error of e in the root is one of 2e in the transfer function, whatever the kernel's size. The step halves at each
 * coarser level, so the light in a broad wing is kept even where each of its samples is below the step.
 */
final class KernelCodec {
    /** No coefficient and no run needs a longer number. */
    private static final int LONGEST_NUMBER_BYTES = 4;

    private KernelCodec() {}

    /** Meets coefficients in the order in which they are stored: a stretch of one row at a time. */
    private interface Visitor {
        void visit(float[] row, int from, int to, float step);
    }

    static byte[] pack(Kernel kernel, float step) {
        Plane plane = kernel.plane();
        float[][] rows = new float[plane.height()][plane.width()];
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                rows[y][x] = (float) Math.sqrt(plane.at(x, y));
            }
        }
        for (int w = plane.width(), h = plane.height(); w * h > 1; w = Wavelet.half(w), h = Wavelet.half(h)) {
            Wavelet.forward(rows, w, h);
        }
        Writer writer = new Writer();
        walk(rows, plane.width(), plane.height(), step, writer, false);
        return writer.deflated();
    }

    /** Throws {@link IllegalArgumentException} unless the bytes are exactly a kernel of this size. */
    static Kernel unpack(ByteBuffer packed, int width, int height, float step) {
        Reader reader = new Reader(packed, width * height);
        float[][] rows = new float[height][width];
        walk(rows, width, height, step, reader, true);
        reader.requireEnd();
        double sum = 0;
        for (float[] row : rows) {
            sum += square(row);
        }
        if (!(Math.abs(sum - 1) < 0.25)) {
            throw new IllegalArgumentException("a PSF does not sum to 1");
        }
        Plane plane = new Plane(width, height);
        for (int y = 0; y < height; y++) {
            scale(rows[y], (float) (1 / sum));
            System.arraycopy(rows[y], 0, plane.samples(), y * width, width);
        }
        return new Kernel(plane);
    }

    private static float square(float[] row) {
        float sum = 0;
        for (int x = 0; x < row.length; x++) {
            row[x] *= row[x];
            sum += row[x];
        }
        return sum;
    }

    private static void scale(float[] row, float factor) {
        for (int x = 0; x < row.length; x++) {
            row[x] *= factor;
        }
    }

    /** The coarser levels first, then this level's details row by row. */
    private static void walk(float[][] rows, int width, int height, float step, Visitor visitor, boolean invert) {
        if (width * height == 1) {
            visitor.visit(rows[0], 0, 1, step);
            return;
        }
        walk(rows, Wavelet.half(width), Wavelet.half(height), step / 2, visitor, invert);
        for (int y = 0; y < height; y++) {
            visitor.visit(rows[y], y < Wavelet.half(height) ? Wavelet.half(width) : 0, width, step);
        }
        if (invert) {
            Wavelet.inverse(rows, width, height);
        }
    }

    /** An even number 2n stands for n + 1 zeros; 4n + 1 for the coefficient n + 1, and 4n + 3 for its negative. */
    private static final class Writer implements Visitor {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        private int zeros;

        @Override
        public void visit(float[] row, int from, int to, float step) {
            for (int x = from; x < to; x++) {
                int steps = Math.round(Math.abs(row[x]) / step);
                if (steps == 0) {
                    zeros++;
                } else {
                    endRun();
                    put(4 * (steps - 1) + (row[x] < 0 ? 3 : 1));
                }
            }
        }

        private void endRun() {
            if (zeros > 0) {
                put(2 * (zeros - 1));
                zeros = 0;
            }
        }

        private void put(int number) {
            int rest = number;
            for (; rest >= 0x80; rest >>= 7) {
                bytes.write(rest | 0x80);
            }
            bytes.write(rest);
        }

        byte[] deflated() {
            endRun();
            // Rounded coefficients do not repeat, so looking for matches would only cost time.
            Deflater deflater = new Deflater();
            deflater.setStrategy(Deflater.HUFFMAN_ONLY);
            deflater.setInput(bytes.toByteArray());
            deflater.finish();
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            byte[] piece = new byte[8192];
            while (!deflater.finished()) {
                packed.write(piece, 0, deflater.deflate(piece));
            }
            deflater.end();
            return packed.toByteArray();
        }
    }

    private static final class Reader implements Visitor {
        private final byte[] bytes;
        private final int length;
        private int position;
        private int zeros;

        Reader(ByteBuffer packed, int samples) {
            // Deflate packs a thousand to one at the most.
            bytes = new byte[(int) Math.min(LONGEST_NUMBER_BYTES * samples + 1L, 1100L * packed.remaining())];
            Inflater inflater = new Inflater();
            try {
                inflater.setInput(packed);
                length = inflater.inflate(bytes);
                if (!inflater.finished()) {
                    throw new IllegalArgumentException("a PSF's data does not fit its size");
                }
            } catch (DataFormatException broken) {
                throw new IllegalArgumentException("a PSF is not zlib data", broken);
            } finally {
                inflater.end();
            }
        }

        @Override
        public void visit(float[] row, int from, int to, float step) {
            int x = from;
            while (x < to) {
                if (zeros > 0) {
                    int skipped = Math.min(zeros, to - x);
                    zeros -= skipped;
                    x += skipped;
                } else {
                    int number = next();
                    if (number % 2 == 0) {
                        zeros = number / 2 + 1;
                    } else {
                        row[x++] = ((number >> 2) + 1) * (1 - (number & 2)) * step;
                    }
                }
            }
        }

        private int next() {
            int number = 0;
            for (int i = 0; i < LONGEST_NUMBER_BYTES && position < length; i++) {
                byte part = bytes[position++];
                number |= (part & 0x7f) << (7 * i);
                if (part >= 0) {
                    return number;
                }
            }
            throw new IllegalArgumentException("a PSF's data ends early");
        }

        void requireEnd() {
            if (zeros > 0 || position < length) {
                throw new IllegalArgumentException("a PSF's data does not fit its size");
            }
        }
    }
}
