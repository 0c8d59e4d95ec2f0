package dev.singlet.imaging.opencv;

import dev.singlet.imaging.picture.Plane;
import java.lang.ref.Reference;
import java.util.function.BiConsumer;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The door to OpenCV. Call {@link #load} before making a {@link Mat}, and {@link #release} each: the collector will not. */
public final class OpenCv {
    private static volatile boolean loaded;

    private OpenCv() {}

    /** Loads the native library on first use. */
    public static void load() {
        if (!loaded) {
            loadOnce();
        }
    }

    private static synchronized void loadOnce() {
        if (!loaded) {
            NativeLibrary.load();
            // All threads are ours, so that their number can be limited and results do not depend on it.
            Core.setNumThreads(0);
            loaded = true;
        }
    }

    /**
     * Frees the samples of matrices. Never call {@link Mat#release} yourself: as a matrix's last use it lets the finalizer free the
     * same memory at the same time, which crashes Java.
     */
    public static void release(Mat... matrices) {
        for (Mat matrix : matrices) {
            try {
                matrix.release();
            } finally {
                Reference.reachabilityFence(matrix);
            }
        }
    }

    /** A copy of the plane, which the caller releases. */
    public static Mat toMat(Plane plane) {
        load();
        Mat mat = new Mat(plane.height(), plane.width(), CvType.CV_32F);
        mat.put(0, 0, plane.samples());
        return mat;
    }

    /** A copy of a one-channel float matrix. */
    public static Plane toPlane(Mat mat) {
        Plane plane = new Plane(mat.cols(), mat.rows());
        mat.get(0, 0, plane.samples());
        return plane;
    }

    /** Runs an OpenCV function of a source and a destination on a plane. */
    public static Plane apply(Plane plane, BiConsumer<Mat, Mat> function) {
        Mat source = toMat(plane);
        Mat result = new Mat();
        try {
            function.accept(source, result);
            return toPlane(result);
        } finally {
            release(source, result);
        }
    }

    /** A Gaussian blur; the border is mirrored without repeating the edge sample. */
    public static Plane gaussian(Plane plane, double sigma) {
        return apply(plane, (source, result) -> Imgproc.GaussianBlur(source, result, new Size(), sigma));
    }

    /** The plane at another size, by one of {@code Imgproc.INTER_*}. */
    public static Plane resized(Plane plane, int width, int height, int interpolation) {
        return apply(
                plane,
                (source, result) -> Imgproc.resize(source, result, new Size(width, height), 0, 0, interpolation));
    }
}
