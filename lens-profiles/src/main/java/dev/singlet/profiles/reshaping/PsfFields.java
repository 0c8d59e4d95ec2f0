package dev.singlet.profiles.reshaping;

import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.psf.PsfField;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Builds PSF fields node by node, on all threads. */
public final class PsfFields {
    private PsfFields() {}

    /** The PSF at a pixel position. */
    @FunctionalInterface
    public interface Psfs {
        Kernel at(double x, double y, int channel);
    }

    /** A field of this frame and grid. */
    public static PsfField sampled(Region frame, int columns, int rows, int channels, Psfs psfs) {
        PsfField grid = new PsfField(
                frame.width(), frame.height(), columns, rows, Collections.nCopies(columns * rows, Kernel.identity()));
        return new PsfField(frame.width(), frame.height(), columns, rows, Parallel.map(columns * rows * channels, i -> {
            int node = i / channels;
            return psfs.at(grid.nodeX(node % columns), grid.nodeY(node / columns), i % channels);
        }));
    }

    /** A field with the frame and grid of another. */
    public static PsfField like(PsfField other, int channels, Psfs psfs) {
        return sampled(new Region(0, 0, other.width(), other.height()), other.columns(), other.rows(), channels, psfs);
    }

    /** The field at the next coarser scale of a {@link Pyramid}. Nodes that share a kernel go on sharing one. */
    public static PsfField halved(PsfField field) {
        List<Kernel> distinct = field.kernels().stream().distinct().toList();
        List<Kernel> halves = Parallel.map(distinct.size(), i -> halved(distinct.get(i)));
        Map<Kernel, Kernel> halfOf = new HashMap<>();
        for (int i = 0; i < distinct.size(); i++) {
            halfOf.put(distinct.get(i), halves.get(i));
        }
        return new PsfField(
                (field.width() + 1) / 2,
                (field.height() + 1) / 2,
                field.columns(),
                field.rows(),
                field.kernels().stream().map(halfOf::get).toList());
    }

    /** One PSF at the next coarser scale. */
    public static Kernel halved(Kernel kernel) {
        return Kernel.normalised(halvedAndTurned(halvedAndTurned(kernel.plane())));
    }

    /** Halves the height with a cubic half-band filter, which adds no blur of its own as binning would; transposes. */
    private static Plane halvedAndTurned(Plane kernel) {
        int radius = (kernel.height() / 2 + 1) / 2;
        int[] offsets = {-3, -1, 0, 1, 3};
        float[] taps = {-1, 9, 16, 9, -1};
        Plane half = new Plane(2 * radius + 1, kernel.width());
        float[] line = new float[kernel.width()];
        float[] sum = new float[kernel.width()];
        for (int y = -radius; y <= radius; y++) {
            Arrays.fill(sum, 0);
            for (int tap = 0; tap < taps.length; tap++) {
                int row = kernel.height() / 2 + 2 * y + offsets[tap];
                if (row >= 0 && row < kernel.height()) {
                    System.arraycopy(kernel.samples(), row * line.length, line, 0, line.length);
                    Vectors.add(sum, taps[tap], line);
                }
            }
            setColumn(half, y + radius, sum);
        }
        return half;
    }

    private static void setColumn(Plane plane, int x, float[] column) {
        for (int y = 0; y < column.length; y++) {
            plane.set(x, y, column[y]);
        }
    }
}
