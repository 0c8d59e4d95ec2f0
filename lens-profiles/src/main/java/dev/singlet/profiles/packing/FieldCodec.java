package dev.singlet.profiles.packing;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.psf.PsfField;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Packs a PSF field: its frame, grid and rounding step, then each kernel's size and bytes. All is big-endian. */
public final class FieldCodec {
    /** Leaves an error near 0.0001 in the transfer function, far below any calibration's own. */
    private static final float FINE_STEP = 0x1p-12f;

    /** Reached only by kernels that are mostly noise. */
    private static final float COARSEST_STEP = 0x1p-7f;

    /** As Base64 text in lines this is just under 10 MB. Frames above 12 MP get more, in proportion. */
    private static final long BUDGET_BYTES = 6_800_000;

    private static final double BUDGET_PIXELS = 12.6e6;
    private static final int MOST_NODES_A_SIDE = 256;
    private static final int MOST_KERNELS = 500_000;

    /** Four times what a very poor lens needs at 48 MP. */
    private static final long MOST_SAMPLES = 500_000_000;

    private static final int HEAD_BYTES = 18;
    private static final int KERNEL_HEAD_BYTES = 8;

    private FieldCodec() {}

    private record PackedKernel(int width, int height, ByteBuffer bytes) {}

    /** Packed PSFs whose sizes have been checked, with nothing unpacked yet. */
    public static final class Index {
        private final int width;
        private final int height;
        private final int columns;
        private final int rows;
        private final int channels;
        private final float step;
        private final List<PackedKernel> kernels = new ArrayList<>();

        private Index(ByteBuffer data) {
            width = data.getInt();
            height = data.getInt();
            columns = data.getChar();
            rows = data.getChar();
            channels = data.getChar();
            step = data.getFloat();
            require(width > 0 && height > 0 && step > 0 && step <= 1, "the frame or the rounding step is absurd");
            checkGrid(columns, rows, channels);
            long samples = 0;
            for (int i = 0; i < columns * rows * channels; i++) {
                int kernelWidth = data.getChar();
                int kernelHeight = data.getChar();
                int length = data.getInt();
                samples += (long) kernelWidth * kernelHeight;
                checkKernel(kernelWidth, kernelHeight, samples);
                require(length > 0 && length <= data.remaining(), "the data ends early");
                kernels.add(new PackedKernel(kernelWidth, kernelHeight, data.slice(data.position(), length)));
                data.position(data.position() + length);
            }
            require(!data.hasRemaining(), "there is data after the last PSF");
        }

        public Region frame() {
            return new Region(0, 0, width, height);
        }

        public int channels() {
            return channels;
        }

        /** Throws {@link IllegalArgumentException} if a kernel's bytes make no sense. */
        public PsfField unpack() {
            return new PsfField(width, height, columns, rows, Parallel.map(kernels.size(), i -> {
                PackedKernel kernel = kernels.get(i);
                return KernelCodec.unpack(kernel.bytes(), kernel.width(), kernel.height(), step);
            }));
        }
    }

    /** Throws {@link IllegalArgumentException} if the sizes make no sense or are past a limit. */
    public static Index index(byte[] packed) {
        try {
            return new Index(ByteBuffer.wrap(packed));
        } catch (BufferUnderflowException cut) {
            throw new IllegalArgumentException("the data ends early", cut);
        }
    }

    /** Packs as finely as the size allows. Throws {@link IllegalArgumentException} for a field past a limit. */
    public static byte[] pack(PsfField field) {
        checkGrid(field.columns(), field.rows(), field.channels());
        long samples = 0;
        for (Kernel kernel : field.kernels()) {
            samples += kernel.plane().samples().length;
            checkKernel(kernel.plane().width(), kernel.plane().height(), samples);
        }
        double budget = BUDGET_BYTES
                * Math.max(1, (double) field.width() * field.height() / BUDGET_PIXELS)
                * Math.max(1, field.channels() / 3.0);
        for (float step = FINE_STEP; ; step *= 2) {
            byte[] packed = pack(field, step);
            if (packed.length <= budget || step >= COARSEST_STEP) {
                return packed;
            }
        }
    }

    private static byte[] pack(PsfField field, float step) {
        List<Kernel> kernels = field.kernels();
        List<byte[]> packed = Parallel.map(kernels.size(), i -> KernelCodec.pack(kernels.get(i), step));
        int length = packed.stream()
                .mapToInt(bytes -> KERNEL_HEAD_BYTES + bytes.length)
                .sum();
        ByteBuffer data = ByteBuffer.allocate(HEAD_BYTES + length)
                .putInt(field.width())
                .putInt(field.height())
                .putChar((char) field.columns())
                .putChar((char) field.rows())
                .putChar((char) field.channels())
                .putFloat(step);
        for (int i = 0; i < kernels.size(); i++) {
            data.putChar((char) kernels.get(i).plane().width())
                    .putChar((char) kernels.get(i).plane().height())
                    .putInt(packed.get(i).length)
                    .put(packed.get(i));
        }
        return data.array();
    }

    private static void checkGrid(int columns, int rows, int channels) {
        long count = (long) columns * rows * channels;
        require(
                count > 0 && count <= MOST_KERNELS && Math.max(columns, rows) <= MOST_NODES_A_SIDE,
                "a grid of " + columns + "x" + rows + "x" + channels + " PSFs is empty or past the limit");
    }

    private static void checkKernel(int width, int height, long samplesSoFar) {
        if (width % 2 == 0 || height % 2 == 0 || Math.max(width, height) > Limits.KERNEL_SIDE) {
            throw new IllegalArgumentException(
                    "a PSF of " + width + "x" + height + " pixels must have odd sides up to " + Limits.KERNEL_SIDE);
        }
        require(samplesSoFar <= MOST_SAMPLES, "the PSFs are past the limit of 500 million samples");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
