package dev.singlet.profiles.packing;

import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.InflaterInputStream;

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

    /** More than the coarsest rounding can do. */
    private static final double LARGEST_SUM_ERROR = 0.25;

    private KernelCodec() {}

    static byte[] pack(Kernel kernel, float step) {
        Plane plane = kernel.plane();
        float[][] rows = new float[plane.height()][plane.width()];
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                rows[y][x] = (float) Math.sqrt(plane.at(x, y));
            }
        }
        Writer writer = new Writer();
        write(rows, step, writer);
        return writer.deflated();
    }

    /** The coarser levels first, then this level's details row by row. */
    private static void write(float[][] rows, float step, Writer writer) {
        int width = rows[0].length;
        int height = rows.length;
        if (width * height == 1) {
            writer.write(rows[0], 0, step);
            return;
        }
        Wavelet.splitColumns(rows);
        float[][] split = new float[height][];
        Arrays.setAll(split, place -> Wavelet.splitRow(rows[Wavelet.sampleAt(place, height)]));
        float[][] smooth = new float[Wavelet.half(height)][];
        Arrays.setAll(smooth, place -> Arrays.copyOf(split[place], Wavelet.half(width)));
        write(smooth, step / 2, writer);
        for (int place = 0; place < height; place++) {
            writer.write(split[place], place < smooth.length ? Wavelet.half(width) : 0, step);
        }
    }

    /** Throws {@link IllegalArgumentException} unless the bytes are exactly a kernel of this size. */
    static Kernel unpack(ByteBuffer packed, int width, int height, float step) {
        Reader reader = new Reader(packed, width * height);
        float[][] rows = read(width, height, step, reader);
        reader.requireEnd();
        float[] columnSums = new float[width];
        for (float[] row : rows) {
            square(row, columnSums);
        }
        double sum = new Plane(width, 1, columnSums).sum();
        if (!(Math.abs(sum - 1) < LARGEST_SUM_ERROR)) {
            throw new IllegalArgumentException("a PSF does not sum to 1");
        }
        Plane plane = new Plane(width, height);
        for (int y = 0; y < height; y++) {
            scale(rows[y], (float) (1 / sum));
            System.arraycopy(rows[y], 0, plane.samples(), y * width, width);
        }
        return new Kernel(plane);
    }

    private static float[][] read(int width, int height, float step, Reader reader) {
        float[] split = new float[width];
        if (width * height == 1) {
            reader.read(split, 0, step);
            return new float[][] {split};
        }
        float[][] smooth = read(Wavelet.half(width), Wavelet.half(height), step / 2, reader);
        float[][] rows = new float[height][];
        for (int place = 0; place < height; place++) {
            Arrays.fill(split, 0);
            if (place < smooth.length) {
                System.arraycopy(smooth[place], 0, split, 0, Wavelet.half(width));
            }
            reader.read(split, place < smooth.length ? Wavelet.half(width) : 0, step);
            rows[Wavelet.sampleAt(place, height)] = Wavelet.joinRow(split);
        }
        Wavelet.joinColumns(rows);
        return rows;
    }

    private static void square(float[] row, float[] columnSums) {
        for (int x = 0; x < row.length; x++) {
            row[x] *= row[x];
            columnSums[x] += row[x];
        }
    }

    private static void scale(float[] row, float factor) {
        for (int x = 0; x < row.length; x++) {
            row[x] *= factor;
        }
    }

    /** An even number 2n stands for n + 1 zeros; 4n + 1 for the coefficient n + 1, and 4n + 3 for its negative. */
    private static final class Writer {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        private int zeros;

        void write(float[] row, int from, float step) {
            for (int x = from; x < row.length; x++) {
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

    private static final class Reader {
        private final byte[] bytes;
        private int position;
        private int zeros;

        Reader(ByteBuffer packed, int samples) {
            InputStream source = new ByteArrayInputStream(packed.array(), packed.arrayOffset(), packed.limit());
            try (InputStream inflated = new InflaterInputStream(source)) {
                bytes = inflated.readNBytes(LONGEST_NUMBER_BYTES * samples + 1);
            } catch (IOException broken) {
                throw new IllegalArgumentException("a PSF is not zlib data", broken);
            }
        }

        /** Sets the coefficients that are not 0. */
        void read(float[] row, int from, float step) {
            int x = from;
            while (x < row.length) {
                if (zeros > 0) {
                    int skipped = Math.min(zeros, row.length - x);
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
            for (int i = 0; i < LONGEST_NUMBER_BYTES && position < bytes.length; i++) {
                byte part = bytes[position++];
                number |= (part & 0x7f) << (7 * i);
                if (part >= 0) {
                    return number;
                }
            }
            throw new IllegalArgumentException("a PSF's data ends early");
        }

        void requireEnd() {
            if (zeros > 0 || position < bytes.length) {
                throw new IllegalArgumentException("a PSF's data does not fit its size");
            }
        }
    }
}
