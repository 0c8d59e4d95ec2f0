package dev.singlet.calibration.estimation;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import org.opencv.core.Core;

/**
 * One node's part of the model, as a linear map A from its kernel to the shot: A h = h * (tent · pattern).
 *
 * <p>Kernel and pattern both start in the first row of the transform, so that OpenCV can pass over the rows that hold
 * nothing or are not wanted.
 */
final class NodeWindow implements AutoCloseable {
    private static final int INVERSE = Core.DFT_INVERSE | Core.DFT_REAL_OUTPUT;

    /** A transform may be this much longer than its window, if that makes it quicker. */
    private static final double MOST_PADDING = 1.12;

    private final int radius;
    private final Region window;
    private final Region reached;
    private final int width;
    private final int height;
    private final WindowMemory.Loan spectrum;

    NodeWindow(NodeGrid grid, int node, int radius, LevelledShot evidence) {
        this.radius = radius;
        int margin = evidence.margin();
        Region support = grid.support(node, Math.min(radius, margin));
        window = support.grown(radius);
        reached = window.within(Planes.bounds(evidence.shot()));
        width = quickLength(window.width());
        height = quickLength(window.height());
        spectrum = WindowMemory.borrow(width, height);
        float[] tentX = Arrays.copyOf(grid.tentX(node, support), width);
        float[] tentY = grid.tentY(node, support);
        Plane pattern = evidence.pattern();
        float[] row = new float[width];
        for (int y = 0; y < support.height(); y++) {
            int from = (support.y() + y + margin) * pattern.width() + support.x() + margin;
            System.arraycopy(pattern.samples(), from, row, 0, support.width());
            Vectors.multiply(row, tentX);
            Vectors.scale(row, tentY[y]);
            spectrum.write(y, row);
        }
        Core.dft(spectrum.mat(), spectrum.mat(), 0, support.height());
    }

    /**
     * OpenCV takes up to twice as long over a length with few factors of 2 as over the next multiple of 32. And over a
     * multiple of 256, whose columns all fall on the same few cache lines.
     */
    private static int quickLength(int least) {
        int quick = Fourier.fastSize(least);
        for (int length = quick; length <= MOST_PADDING * least; length = Fourier.fastSize(length + 1)) {
            if (length % 32 == 0 && length % 256 != 0) {
                return length;
            }
        }
        return quick;
    }

    /** A kernel, for one of the window's radius. */
    Spread apply(Plane kernel) {
        WindowMemory.Loan work = WindowMemory.borrow(width, height);
        float[] row = new float[width];
        for (int y = 0; y < kernel.height(); y++) {
            System.arraycopy(kernel.samples(), y * kernel.width(), row, 0, kernel.width());
            Vectors.scale(row, 1f / (width * height));
            work.write(y, row);
        }
        Core.dft(work.mat(), work.mat(), 0, kernel.height());
        Core.mulSpectrums(work.mat(), spectrum.mat(), work.mat(), 0);
        Core.dft(work.mat(), work.mat(), INVERSE, reached.bottom() - window.y());
        return new Spread(reached, window, work);
    }

    /** Aᵀ (weight · frame), with the frequencies of the frame weighted too. */
    Plane adjoint(Plane frame, Plane weight, DetailWeights detail) {
        try (WindowMemory.Loan work = WindowMemory.borrow(width, height)) {
            float[] row = new float[width];
            float[] weights = new float[width];
            for (int y = window.y(); y < reached.bottom(); y++) {
                if (y >= reached.y()) {
                    int from = y * frame.width() + reached.x();
                    System.arraycopy(frame.samples(), from, row, reached.x() - window.x(), reached.width());
                    System.arraycopy(weight.samples(), from, weights, reached.x() - window.x(), reached.width());
                    Vectors.multiply(row, weights);
                }
                work.write(y - window.y(), row);
            }
            Core.dft(work.mat(), work.mat(), 0, reached.bottom() - window.y());
            Plane lags = KernelPlanes.blank(radius);
            correlate(work, work, lags.height(), detail);
            for (int y = 0; y < lags.height(); y++) {
                work.read(0, y, row);
                System.arraycopy(row, 0, lags.samples(), y * lags.width(), lags.width());
            }
            return lags;
        }
    }

    /** The autocorrelation of tent · pattern, for every distance between two samples of a kernel. */
    Plane autocorrelation(int kernelRadius, DetailWeights detail) {
        int reach = 2 * kernelRadius;
        try (WindowMemory.Loan work = WindowMemory.borrow(width, height)) {
            correlate(spectrum, work, reach + 1, detail);
            Plane lags = KernelPlanes.blank(reach);
            float[] row = new float[width];
            for (int dy = 0; dy <= reach; dy++) {
                work.read(0, dy, row);
                for (int dx = -reach; dx <= reach; dx++) {
                    float value = row[dx < 0 ? dx + width : dx];
                    lags.set(reach + dx, reach + dy, value);
                    lags.set(reach - dx, reach - dy, value);
                }
            }
            return lags;
        }
    }

    /** The first rows of the correlation of another spectrum with the window's. */
    private void correlate(WindowMemory.Loan other, WindowMemory.Loan result, int rows, DetailWeights detail) {
        Core.mulSpectrums(other.mat(), spectrum.mat(), result.mat(), 0, true);
        detail.weigh(result, width, height, 1f / (width * height));
        Core.dft(result.mat(), result.mat(), INVERSE, rows);
    }

    @Override
    public void close() {
        spectrum.close();
    }
}
