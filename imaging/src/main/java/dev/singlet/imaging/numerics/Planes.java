package dev.singlet.imaging.numerics;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.opencv.imgproc.Imgproc;

/** Sample-by-sample arithmetic on planes of one size. */
public final class Planes {
    private Planes() {}

    /** A function of the samples that two planes have at one place. */
    @FunctionalInterface
    public interface Combination {
        float of(float a, float b);
    }

    public static Plane combine(Plane a, Plane b, Combination combination) {
        Plane result = new Plane(a.width(), a.height());
        for (int i = 0; i < result.samples().length; i++) {
            result.samples()[i] = combination.of(a.samples()[i], b.samples()[i]);
        }
        return result;
    }

    public static Plane map(Plane plane, DoubleUnaryOperator function) {
        return combine(plane, plane, (sample, same) -> (float) function.applyAsDouble(sample));
    }

    public static Plane product(Plane a, Plane b) {
        Plane result = new Plane(a.width(), a.height());
        Vectors.addProduct(result.samples(), a.samples(), b.samples());
        return result;
    }

    /** factor · plane + offset. */
    public static Plane affine(Plane plane, double factor, double offset) {
        Plane result = new Plane(plane.width(), plane.height());
        Vectors.affine(result.samples(), (float) factor, plane.samples(), (float) offset);
        return result;
    }

    /** Σ weight · a · b. */
    public static double dot(Plane a, Plane b, Plane weight) {
        double sum = 0;
        for (int i = 0; i < a.samples().length; i++) {
            sum += weight.samples()[i] * a.samples()[i] * b.samples()[i];
        }
        return sum;
    }

    /** The plane with a margin of one value on every side. */
    public static Plane padded(Plane plane, int margin, float value) {
        Plane padded = new Plane(plane.width() + 2 * margin, plane.height() + 2 * margin);
        Arrays.fill(padded.samples(), value);
        for (int y = 0; y < plane.height(); y++) {
            System.arraycopy(
                    plane.samples(),
                    y * plane.width(),
                    padded.samples(),
                    (y + margin) * padded.width() + margin,
                    plane.width());
        }
        return padded;
    }

    public static Region bounds(Plane plane) {
        return new Region(0, 0, plane.width(), plane.height());
    }

    /** Adds samples that lie at a region to the plane, as far as they lie inside it. */
    public static void addTo(Plane plane, Region place, float[] samples) {
        Region inside = place.within(bounds(plane));
        for (int y = inside.y(); y < inside.bottom(); y++) {
            addRun(
                    plane.samples(),
                    y * plane.width() + inside.x(),
                    samples,
                    (y - place.y()) * place.width() + inside.x() - place.x(),
                    inside.width());
        }
    }

    private static void addRun(float[] sums, int to, float[] samples, int from, int length) {
        for (int x = 0; x < length; x++) {
            sums[to + x] += samples[from + x];
        }
    }

    /** Undoes, in place and to second order, a slight blur that has this variance along each axis. */
    public static void sharpen(Plane plane, double variance) {
        Plane laplacian = OpenCv.apply(plane, (from, to) -> Imgproc.Laplacian(from, to, -1));
        Vectors.add(plane.samples(), (float) (-variance / 2), laplacian.samples());
    }
}
