package dev.singlet.imaging.fourier;

import dev.singlet.imaging.numerics.Torus;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * A frame inside a larger grid whose edges wrap round, as they do for its Fourier transform. The border is wide enough
 * for all the light that a kernel can throw into the frame, so the wrap never reaches a measured pixel.
 *
 * <p>Arrays hold the whole grid, row after row. One thread uses a canvas at a time.
 */
public final class PeriodicGrid implements AutoCloseable {
    /** Pixels beyond the kernel's reach, in which opposite sides can meet and a stencil can stand. */
    private static final int SEAM = 2;

    private final Fourier fourier;
    private final Region frame;
    private final int width;
    private final int height;
    private final Torus torus;

    public PeriodicGrid(int frameWidth, int frameHeight, int reach) {
        width = Fourier.fastSize(frameWidth + 2 * (reach + SEAM));
        height = Fourier.fastSize(frameHeight + 2 * (reach + SEAM));
        frame = new Region((width - frameWidth) / 2, (height - frameHeight) / 2, frameWidth, frameHeight);
        fourier = new Fourier(width, height);
        torus = new Torus(width, height);
    }

    public Fourier fourier() {
        return fourier;
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** Where the frame lies in the grid. */
    public Region frame() {
        return frame;
    }

    public float[] blank() {
        return new float[width * height];
    }

    public Plane plane(float[] samples) {
        return new Plane(width, height, samples);
    }

    /** The frame's part of the grid. */
    public Plane cut(float[] samples) {
        return plane(samples).crop(frame);
    }

    /** The plane in the frame, and one value all round it. */
    public float[] place(Plane plane, float outside) {
        float[] samples = blank();
        Arrays.fill(samples, outside);
        for (int y = 0; y < frame.height(); y++) {
            System.arraycopy(
                    plane.samples(), y * frame.width(), samples, (frame.y() + y) * width + frame.x(), frame.width());
        }
        return samples;
    }

    /** The plane in the frame, with a ramp from each edge to the opposite one as a first guess at the border. */
    public float[] extend(Plane plane) {
        float[] samples = place(plane, 0);
        int across = width - frame.width() + 1;
        for (int y = frame.y(); y < frame.bottom(); y++) {
            float last = samples[y * width + frame.right() - 1];
            float rise = (samples[y * width + frame.x()] - last) / across;
            for (int i = 1; i < across; i++) {
                samples[y * width + (frame.right() - 1 + i) % width] = last + i * rise;
            }
        }
        int down = height - frame.height() + 1;
        for (int i = 1; i < down; i++) {
            int row = (frame.bottom() - 1 + i) % height * width;
            for (int x = 0; x < width; x++) {
                float last = samples[(frame.bottom() - 1) * width + x];
                samples[row + x] = last + (samples[frame.y() * width + x] - last) * i / down;
            }
        }
        return samples;
    }

    /** Another canvas's grid, border included, moved by (dx, dy) of its pixels and scaled from its frame to this one. */
    public float[] enlarge(PeriodicGrid other, float[] samples, int dx, int dy) {
        double zoomX = (double) frame.width() / other.frame.width();
        double zoomY = (double) frame.height() / other.frame.height();
        Mat map = new Mat(2, 3, CvType.CV_64F);
        try {
            map.put(0, 0, zoomX, 0, frame.x() - 0.5 - zoomX * (other.frame.x() - dx - 0.5));
            map.put(1, 0, 0, zoomY, frame.y() - 0.5 - zoomY * (other.frame.y() - dy - 0.5));
            Size size = new Size(width, height);
            return OpenCv.apply(
                            other.plane(samples),
                            (from, to) ->
                                    Imgproc.warpAffine(from, to, map, size, Imgproc.INTER_CUBIC, Core.BORDER_REPLICATE))
                    .samples();
        } finally {
            OpenCv.release(map);
        }
    }

    /** to = the filter with this spectrum, applied to the samples. The two arrays may be the same. */
    public void convolve(float[] samples, float[] transfer, float[] to) {
        fourier.forward(samples, to);
        fourier.multiply(to, transfer, to);
        fourier.inverse(to, to);
    }

    /** The adjoint of {@link #convolve}. */
    public void correlate(float[] samples, float[] transfer, float[] to) {
        fourier.forward(samples, to);
        fourier.multiplyConjugate(to, transfer, to);
        fourier.inverse(to, to);
    }

    /** The gain of {@link #gradient} followed by its adjoint. */
    public float[] laplacian() {
        float[] stencil = fourier.transfer(new Plane(3, 3, new float[] {0, -1, 0, -1, 4, -1, 0, -1, 0}));
        float[] gain = fourier.power(stencil);
        for (int i = 0; i < gain.length; i++) {
            gain[i] = (float) Math.sqrt(gain[i]);
        }
        return gain;
    }

    /** The differences to the right-hand and the lower neighbour. */
    public void gradient(float[] samples, float[] across, float[] down) {
        torus.difference(samples, 1, 0, 1, across);
        torus.difference(samples, 0, 1, 1, down);
    }

    /** The adjoint of {@link #gradient}. The result needs an array of its own. */
    public void gradientAdjoint(float[] across, float[] down, float[] to) {
        torus.difference(across, -1, 0, 1, to);
        torus.addDifference(down, 0, -1, 1, to);
    }

    /** to(x, y) = from(x + dx, y + dy), one pixel along one axis. */
    public void shift(float[] from, int dx, int dy, float[] to) {
        torus.shift(from, dx, dy, to);
    }

    @Override
    public void close() {
        fourier.close();
    }

    /** See {@link Fourier#aroundOrigin}. */
    public Plane aroundOrigin(float[] samples, int radius) {
        return fourier.aroundOrigin(samples, radius);
    }
}
