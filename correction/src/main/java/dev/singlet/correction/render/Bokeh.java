package dev.singlet.correction.render;

import dev.singlet.correction.estimate.focus.DepthMap;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.psf.PsfField;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The blur that a perfect lens would have left. The solver takes all blur out, but far from the focus that leaves only a
 * guess; put through clean discs again, the guess is as soft as the photo was, without its fringes and halos.
 */
public final class Bokeh {
    /** In steps of defocus: up to the first beyond the subject all is made sharp, and from the second on it keeps its disc. */
    private static final double SHARP = 1.5;

    private static final double SOFT = 4;

    /** The radii of neighbouring discs differ by this factor. */
    private static final double RATIO = 1.25;

    private Bokeh() {}

    /** The discs for a photo's depths, which the lens blurs like this; empty if all of it is sharp. */
    public static Optional<LayeredField> of(DepthMap map, LayeredField lens) {
        if (map.isFlat() && map.depths().get(0).behindSubject() == 0) {
            return Optional.empty();
        }
        PsfField grid = lens.grid();
        double unit = map.step() * map.state().opening();
        Map<Integer, Plane> shares = new TreeMap<>();
        for (int layer = 0; layer < lens.layers().size(); layer++) {
            DepthMap.Depth depth = map.depths().get(layer);
            Plane cells = depth.share().grid();
            FrameMap widest = radii(lens.layers().get(layer).psfs());
            for (int cell = 0; cell < cells.samples().length; cell++) {
                int row = cell / cells.width();
                double x = cell % cells.width() * (grid.width() - 1.0) / (cells.width() - 1);
                double y = row * (grid.height() - 1.0) / (cells.height() - 1);
                if (cells.samples()[cell] > 0) {
                    // Where the lens's curved field has happened to be sharp, it stays so.
                    double radius =
                            Math.min(radius(map, depth.behindSubject(), map.subjectAt(x, y)), widest.at(x, y)) / unit;
                    double rung = radius < 1 ? radius : 1 + Math.log(radius) / Math.log(RATIO);
                    for (int near = (int) rung; near < rung + 1; near++) {
                        shares.computeIfAbsent(near, key -> new Plane(cells.width(), cells.height()))
                                        .samples()[cell] +=
                                (float) (1 - Math.abs(rung - near)) * cells.samples()[cell];
                    }
                }
            }
        }
        if (shares.keySet().equals(Set.of(0))) {
            return Optional.empty();
        }
        return Optional.of(new LayeredField(shares.entrySet().stream()
                .map(rung -> new LayeredField.Layer(
                        PsfField.uniform(
                                grid.width(),
                                grid.height(),
                                Collections.nCopies(
                                        grid.channels(),
                                        rung.getKey() == 0
                                                ? Kernel.identity()
                                                : disc(unit * Math.pow(RATIO, rung.getKey() - 1)))),
                        new FrameMap(rung.getValue(), grid.width(), grid.height())))
                .toList()));
    }

    /** All that lies between the subject and where the lens was really focused counts as the subject. */
    private static double radius(DepthMap map, double behindSubject, double subject) {
        double defocus = subject + behindSubject;
        double outside = Math.max(0, Math.max(defocus - Math.max(0, subject), Math.min(0, subject) - defocus));
        return map.state().opening()
                * outside
                * Math.max(0, Math.min(1, (outside / map.step() - SHARP) / (SOFT - SHARP)));
    }

    /** The radius of the disc that is as wide as the middle channel's blur. */
    private static FrameMap radii(PsfField psfs) {
        Plane radii = new Plane(psfs.columns(), psfs.rows());
        Map<Kernel, Double> known = new HashMap<>();
        for (int node = 0; node < radii.samples().length; node++) {
            radii.samples()[node] = known.computeIfAbsent(
                            psfs.node(node % psfs.columns(), node / psfs.columns(), psfs.channels() / 2),
                            kernel -> Math.sqrt(2) * KernelMeasures.spread(kernel))
                    .floatValue();
        }
        return new FrameMap(radii, psfs.width(), psfs.height());
    }

    private static Kernel disc(double radius) {
        int half = (int) (radius + 0.5);
        Plane disc = new Plane(2 * half + 1, 2 * half + 1);
        for (int y = -half; y <= half; y++) {
            for (int x = -half; x <= half; x++) {
                disc.set(x + half, y + half, (float) Math.max(0, Math.min(1, radius + 0.5 - Math.hypot(x, y))));
            }
        }
        return Kernel.normalised(disc);
    }

    /** The picture through these discs. */
    public static Picture apply(LayeredField discs, Picture sharp) {
        FieldBlur blur = new FieldBlur(discs, new FieldBlur(discs.halved().halved()));
        return new Picture(IntStream.range(0, sharp.channels())
                .mapToObj(c -> blur.apply(sharp.plane(c).crop(sharp.bounds().grown(blur.margin())), c))
                .toList());
    }

    /** The radius of the smallest disc that each place has a share in. */
    public static FrameMap leastRadius(LayeredField discs) {
        FrameMap first = discs.layers().get(0).share();
        Plane least = Planes.affine(first.grid(), 0, discs.radius());
        for (LayeredField.Layer disc : discs.layers()) {
            int radius = disc.psfs().radius();
            least = Planes.combine(least, disc.share().grid(), (so, share) -> share > 0 ? Math.min(so, radius) : so);
        }
        return new FrameMap(least, first.width(), first.height());
    }
}
