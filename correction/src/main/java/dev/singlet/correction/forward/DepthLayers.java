package dev.singlet.correction.forward;

import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The layers of a scene's blur, for {@link FieldBlur}: the lens at each step of a {@link FocusStack}, and the perfect lens. */
public final class DepthLayers {
    /** A disc of this radius in the working frame is left out, and a wider one loses as much area: that blur can be undone. */
    private static final double SHARPENED_RADIUS = 3.5;

    /** The pupil changes slowly, so the perfect lens has at most this many nodes each way. */
    private static final int PUPIL_NODES = 5;

    /** A part has this many nodes to each of the frame's. */
    private static final double PART_DENSITY = 1.4;

    private final FocusStack stack;
    private final Region part;
    private final int reduction;
    private final Map<Integer, FrameMap> shares;

    /**
     * For a part of the frame at a reduction, as a frame of its own.
     *
     * @param shares by step, over that part; they sum to 1
     */
    public DepthLayers(FocusStack stack, Region part, int reduction, Map<Integer, FrameMap> shares) {
        this.stack = stack;
        this.part = part;
        this.reduction = reduction;
        this.shares = new TreeMap<>(shares);
    }

    /** The subject's blur all over the working frame. */
    public static PsfField atSubject(FocusStack stack, Region frame) {
        return new DepthLayers(
                        stack,
                        frame,
                        stack.reduction(),
                        Map.of(FocusStack.SUBJECT, FrameMap.constant(1, frame.width(), frame.height())))
                .lens()
                .grid();
    }

    /** Only the nodes that a depth comes near are traced. */
    public LayeredField lens() {
        List<LayeredField.Layer> layers = new ArrayList<>();
        shares.forEach((step, share) -> layers.add(new LayeredField.Layer(lensAt(step, share), share)));
        return new LayeredField(layers);
    }

    private PsfField lensAt(int step, FrameMap share) {
        PsfField all = stack.optics().grid();
        boolean whole = part.width() * reduction >= all.width() && part.height() * reduction >= all.height();
        boolean coarse = step != FocusStack.SUBJECT && shares.size() > 1;
        int columns = nodes(
                coarse ? stack.coarseColumns() : all.columns(), whole, (double) part.width() * reduction / all.width());
        int rows = nodes(
                coarse ? stack.coarseRows() : all.rows(), whole, (double) part.height() * reduction / all.height());
        PsfField grid = PsfFields.sampled(part, columns, rows, 1, (x, y, channel) -> Kernel.identity());
        List<List<Kernel>> nodes = Parallel.map(columns * rows, n -> {
            double x = grid.nodeX(n % columns);
            double y = grid.nodeY(n / columns);
            FocusStack.Node node = coarse
                    ? stack.coarseNode((part.x() + x) * reduction, (part.y() + y) * reduction)
                    : new FocusStack.Node(n % columns, n / columns);
            return IntStream.range(0, share.isZeroIn(grid.tent(n % columns, n / columns)) ? 0 : all.channels())
                    .mapToObj(c -> whole || coarse
                            ? stack.psf(step, node.column(), node.row(), c, reduction)
                            : between(step, x, y, c))
                    .toList();
        });
        return filled(grid, nodes);
    }

    /** A part's nodes lie between the frame's, and are closer together so that little is lost. */
    private static int nodes(int inFrame, boolean whole, double share) {
        return whole ? inFrame : 1 + (int) Math.ceil(PART_DENSITY * (inFrame - 1) * share);
    }

    private Kernel between(int step, double x, double y, int channel) {
        List<PsfField.Share> near = nodesRound(x, y);
        List<Kernel> psfs = near.stream()
                .map(node -> stack.psf(step, node.column(), node.row(), channel, reduction))
                .toList();
        return psfs.size() == 1
                ? psfs.get(0)
                : Kernel.normalised(KernelAlgebra.sum(
                        psfs, near.stream().mapToDouble(PsfField.Share::weight).toArray()));
    }

    private List<PsfField.Share> nodesRound(double x, double y) {
        return stack.optics()
                .grid()
                .shares((part.x() + x + 0.5) * reduction - 0.5, (part.y() + y + 0.5) * reduction - 0.5);
    }

    /** A tile reads a layer's nodes a little beyond its share, so a node that was not traced borrows from the nearest that was. */
    private static PsfField filled(PsfField grid, List<List<Kernel>> nodes) {
        int columns = grid.columns();
        int[] traced = IntStream.range(0, nodes.size())
                .filter(node -> !nodes.get(node).isEmpty())
                .toArray();
        List<Kernel> kernels = new ArrayList<>();
        for (int node = 0; node < nodes.size(); node++) {
            int nearest = node;
            int least = Integer.MAX_VALUE;
            for (int other : traced) {
                int apart = Math.abs(node % columns - other % columns) + Math.abs(node / columns - other / columns);
                nearest = apart < least ? other : nearest;
                least = Math.min(least, apart);
            }
            kernels.addAll(nodes.get(nearest));
        }
        return new PsfField(grid.width(), grid.height(), columns, grid.rows(), kernels);
    }

    /**
     * The blur that is to stay; empty if there is none. The solver takes all blur out, but far from the focus that leaves only
     * a guess. Put through a clean pupil again, the guess is as soft as the photo was, without its fringes and halos.
     */
    public Optional<LayeredField> perfect() {
        Map<Double, Plane> byDisc = new TreeMap<>();
        shares.forEach((step, share) ->
                byDisc.merge(kept(step), share.grid(), (one, other) -> Planes.combine(one, other, Float::sum)));
        if (byDisc.keySet().equals(Set.of(0.0))) {
            return Optional.empty();
        }
        PsfField all = stack.optics().grid();
        int columns = Math.min(all.columns(), 2 + (PUPIL_NODES - 2) * part.width() * reduction / all.width());
        int rows = Math.min(all.rows(), 2 + (PUPIL_NODES - 2) * part.height() * reduction / all.width());
        List<LayeredField.Layer> layers = new ArrayList<>();
        byDisc.forEach((disc, share) -> {
            PsfField discs = PsfFields.sampled(part, columns, rows, 1, (x, y, channel) -> {
                PsfField.Share node =
                        Collections.max(nodesRound(x, y), Comparator.comparingDouble(PsfField.Share::weight));
                return stack.optics().perfect(disc, node.column(), node.row(), reduction);
            });
            layers.add(new LayeredField.Layer(discs, new FrameMap(share, part.width(), part.height())));
        });
        return Optional.of(new LayeredField(layers));
    }

    /** How soft the result will be at each place: the radius of the smallest disc that it has a share in. */
    public FrameMap leastDisc() {
        Plane least = null;
        for (Map.Entry<Integer, FrameMap> layer : shares.entrySet()) {
            float radius = (float) Math.abs(kept(layer.getKey())) / reduction;
            Plane own = Planes.map(layer.getValue().grid(), share -> share > 0 ? radius : Float.MAX_VALUE);
            least = least == null ? own : Planes.combine(least, own, Math::min);
        }
        return new FrameMap(Objects.requireNonNull(least), part.width(), part.height());
    }

    private double kept(int step) {
        double disc = stack.discAt(step, stack.subject().middle());
        double area = disc * disc - Math.pow(SHARPENED_RADIUS * stack.reduction(), 2);
        return area > 0 ? Math.copySign(Math.sqrt(area), disc) : 0;
    }
}
