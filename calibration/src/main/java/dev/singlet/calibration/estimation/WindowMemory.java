package dev.singlet.calibration.estimation;

import dev.singlet.imaging.opencv.OpenCv;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * Memory that Java and OpenCV share, lent to one node's window after another. A fit transforms thousands of windows;
 * allocating each, and copying it to OpenCV and back, would take as long as the transforms. Any thread may borrow.
 */
final class WindowMemory {
    /** Room to spare in a new block, so that it also serves the slightly larger windows that follow. */
    private static final double HEADROOM = 1.5;

    /** The block that was returned last is lent first: it is still in the cache. The collector takes idle ones. */
    private static final Deque<Reference<ByteBuffer>> FREE = new ConcurrentLinkedDeque<>();

    private WindowMemory() {}

    /** A plane of whatever its last user left in it. */
    static Loan borrow(int width, int height) {
        int bytes = Float.BYTES * width * height;
        Reference<ByteBuffer> last = FREE.poll();
        ByteBuffer block = last == null ? null : last.get();
        if (block == null || block.capacity() < bytes) {
            block = ByteBuffer.allocateDirect((int) (HEADROOM * bytes)).order(ByteOrder.nativeOrder());
        }
        return new Loan(block, width, height);
    }

    /** A borrowed plane. Closing it gives it back. */
    static final class Loan implements AutoCloseable {
        private final ByteBuffer block;
        private final FloatBuffer samples;
        private final int width;
        private final Mat mat;

        private Loan(ByteBuffer block, int width, int height) {
            OpenCv.load();
            this.block = block;
            this.width = width;
            samples = block.asFloatBuffer();
            mat = new Mat(height, width, CvType.CV_32F, block);
        }

        Mat mat() {
            return mat;
        }

        /** Fills the array from row y, starting at column x. */
        void read(int x, int y, float[] row) {
            samples.get(y * width + x, row);
        }

        void write(int y, float[] row) {
            samples.put(y * width, row);
        }

        @Override
        public void close() {
            OpenCv.release(mat);
            FREE.push(new SoftReference<>(block));
        }
    }
}
