package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The lengths of a PSF field, in pixels, that decide how to cut it into scales and tiles.
 *
 * @param halo the half side of the square that holds nearly all the light of the widest PSF
 * @param core the RMS radius of a typical PSF's squared values: small for a peak in a faint halo, large for a disc or
 *     the trail of a shaken camera
 * @param drift the distance over which a typical PSF would change by its own norm; infinite for a uniform field
 * @param reduction the whole frame's pixels to one of these
 */
record FieldShape(int width, int height, int halo, double core, double drift, int reduction) {
    /** The light beyond this share is too faint and smooth to need solving for. */
    private static final double NEARLY_ALL = 0.97;

    /** The shapes of a working frame's blur at the scales at which it is solved, from the finest. Each further scale's blur is handed on. */
    static List<FieldShape> ofScales(LayeredField blur, int reduction, Consumer<LayeredField> coarser) {
        List<FieldShape> shapes = new ArrayList<>(List.of(of(blur.mixed(), reduction)));
        for (LayeredField layers = blur; Schedule.needsCoarser(shapes.get(shapes.size() - 1)); ) {
            layers = layers.halved();
            coarser.accept(layers);
            shapes.add(of(layers.mixed(), reduction << shapes.size()));
        }
        return shapes;
    }

    /** In pixels that are so many times finer. */
    FieldShape enlarged(int factor) {
        return new FieldShape(
                factor * width, factor * height, factor * halo, factor * core, factor * drift, reduction / factor);
    }

    long pixels() {
        return (long) width * height;
    }

    static FieldShape of(PsfField field, int reduction) {
        int channel = field.channels() / 2;
        double cores = 0;
        double changes = 0;
        int neighbours = 0;
        for (int row = 0; row < field.rows(); row++) {
            for (int column = 0; column < field.columns(); column++) {
                Kernel here = field.node(column, row, channel);
                cores += KernelMeasures.coreRadius(here);
                if (column > 0) {
                    changes += distance(here, field.node(column - 1, row, channel)) / Math.max(1, field.nodeX(1));
                    neighbours++;
                }
                if (row > 0) {
                    changes += distance(here, field.node(column, row - 1, channel)) / Math.max(1, field.nodeY(1));
                    neighbours++;
                }
            }
        }
        return new FieldShape(
                field.width(),
                field.height(),
                field.kernels().stream()
                        .mapToInt(kernel -> KernelMeasures.radiusHolding(kernel, NEARLY_ALL))
                        .max()
                        .orElseThrow(),
                cores / (field.rows() * field.columns()),
                changes > 0 ? neighbours / changes : Double.POSITIVE_INFINITY,
                reduction);
    }

    private static double distance(Kernel a, Kernel b) {
        int radius = Math.max(a.radius(), b.radius());
        float[] p = a.plane().window(a.radiusX() - radius, a.radiusY() - radius, 2 * radius + 1, 2 * radius + 1);
        float[] q = b.plane().window(b.radiusX() - radius, b.radiusY() - radius, 2 * radius + 1, 2 * radius + 1);
        double norm = (Vectors.dot(p, p) + Vectors.dot(q, q)) / 2;
        Vectors.add(p, -1, q);
        return Math.sqrt(Vectors.dot(p, p) / norm);
    }
}
