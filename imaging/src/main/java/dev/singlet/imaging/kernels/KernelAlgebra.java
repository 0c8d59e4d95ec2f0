package dev.singlet.imaging.kernels;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;

/** Sums, turns and trims of kernels. */
public final class KernelAlgebra {
    private KernelAlgebra() {}

    /** Σ weight · kernel, on a plane that holds the largest. Weights may be negative, and so may the result. */
    public static Plane sum(List<Kernel> kernels, double... weights) {
        int radiusX = kernels.stream().mapToInt(Kernel::radiusX).max().orElseThrow();
        int radiusY = kernels.stream().mapToInt(Kernel::radiusY).max().orElseThrow();
        Plane sum = new Plane(2 * radiusX + 1, 2 * radiusY + 1);
        for (int i = 0; i < weights.length; i++) {
            Kernel kernel = kernels.get(i);
            Plane part = kernel.plane();
            float weight = (float) weights[i];
            for (int y = 0; y < part.height(); y++) {
                int row = (y + radiusY - kernel.radiusY()) * sum.width() + radiusX - kernel.radiusX();
                for (int x = 0; x < part.width(); x++) {
                    sum.samples()[row + x] += weight * part.at(x, y);
                }
            }
        }
        return sum;
    }

    /**
     * The kernel of weights that dip below 0. Each dip is filled from the light around it, near first: just raising it
     * to 0 would add light where there is least, which is a halo that the lens does not have.
     */
    public static Kernel withoutNegatives(Plane weights) {
        Plane plane = weights.copy();
        for (int block = 2; block < 2 * Math.max(plane.width(), plane.height()); block *= 2) {
            // Blocks are laid about the middle, so that no side is favoured.
            for (int top = plane.height() / 2 % block - block; top < plane.height(); top += block) {
                for (int left = plane.width() / 2 % block - block; left < plane.width(); left += block) {
                    settle(
                            plane,
                            Math.max(0, left),
                            Math.max(0, top),
                            Math.min(plane.width(), left + block),
                            Math.min(plane.height(), top + block));
                }
            }
        }
        return Kernel.normalised(plane);
    }

    /** Cancels a rectangle's light and its lack of light against each other, in proportion. */
    private static void settle(Plane plane, int left, int top, int right, int bottom) {
        float light = 0;
        float lack = 0;
        for (int y = top; y < bottom; y++) {
            for (int x = left; x < right; x++) {
                light += Math.max(0, plane.at(x, y));
                lack += Math.max(0, -plane.at(x, y));
            }
        }
        float cancelled = Math.min(light, lack);
        for (int y = top; y < bottom && cancelled > 0; y++) {
            for (int x = left; x < right; x++) {
                plane.set(x, y, plane.at(x, y) * (1 - cancelled / (plane.at(x, y) > 0 ? light : lack)));
            }
        }
    }

    /** The kernel mirrored left to right, top to bottom, or both, which is a half turn. */
    public static Kernel mirrored(Kernel kernel, boolean inX, boolean inY) {
        Plane plane = kernel.plane();
        Plane mirror = new Plane(plane.width(), plane.height());
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                mirror.set(inX ? plane.width() - 1 - x : x, inY ? plane.height() - 1 - y : y, plane.at(x, y));
            }
        }
        return new Kernel(mirror);
    }

    /** The kernel after a quarter turn clockwise, with y pointing down. */
    public static Kernel turnedClockwise(Kernel kernel) {
        return mirrored(new Kernel(transposed(kernel.plane())), true, false);
    }

    public static Plane transposed(Plane plane) {
        Plane transposed = new Plane(plane.height(), plane.width());
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                transposed.set(y, x, plane.at(x, y));
            }
        }
        return transposed;
    }

    /** The smallest kernel that leaves out at most this share of the light along each axis. */
    public static Kernel trimmed(Kernel kernel, double lostShare) {
        return trimmed(kernel.plane(), lostShare);
    }

    /** The same from weights of any sum, of which none is negative and some are positive. */
    public static Kernel trimmed(Plane weights, double lostShare) {
        int middleX = weights.width() / 2;
        int middleY = weights.height() / 2;
        Plane line = new Plane(weights.width(), 1);
        float[] columns = new float[weights.width()];
        double[] byRow = new double[middleY + 1];
        for (int y = 0; y < weights.height(); y++) {
            System.arraycopy(weights.samples(), y * columns.length, line.samples(), 0, columns.length);
            Vectors.add(columns, 1, line.samples());
            byRow[Math.abs(y - middleY)] += line.sum();
        }
        double[] byColumn = new double[middleX + 1];
        double light = 0;
        for (int x = 0; x < columns.length; x++) {
            byColumn[Math.abs(x - middleX)] += columns[x];
            light += columns[x];
        }
        int radiusX = KernelMeasures.ringHolding(byColumn, light * (1 - lostShare));
        int radiusY = KernelMeasures.ringHolding(byRow, light * (1 - lostShare));
        return Kernel.normalised(
                weights.crop(new Region(middleX - radiusX, middleY - radiusY, 2 * radiusX + 1, 2 * radiusY + 1)));
    }
}
