package dev.singlet.correction.forward;

import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.parallel.Lazy;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A lens's PSFs at a ladder of depths round a photo's subject. The steps are a pixel and a half of blur apart at the
 * subject and half as wide again each far from it, in the pixels of the reduced frame in which depth is judged. Each step
 * stands for the range from the half step before it to the one after. Kernels are traced when they are first asked for, by
 * any thread.
 */
public final class FocusStack {
    public static final int STEPS = 15;

    /** The subject's step. More of a scene lies behind its subject than before it. */
    public static final int SUBJECT = 6;

    /** The shares of the half step before a step, of the step itself and of the half step after it in its range. */
    public static final List<Float> SPREAD = List.of(0.25f, 0.5f, 0.25f);

    /** A step's defocus is {@code SCALE · sinh(GROWTH · steps from the subject)} reduced pixels. */
    private static final double SCALE = 1.85;

    private static final double GROWTH = 0.4;

    /** The coarse lattice has at least this many columns. */
    private static final int LEAST_COLUMNS = 9;

    /** It has more if the radius of the blur's core would change by more than this from one to the next, in reduced pixels. */
    private static final double CHANGE_A_COLUMN = 0.5;

    /** A node of the lens's grid. */
    public record Node(int column, int row) {}

    private record Scaled(Node node, int reduction) {}

    /** A node's kernels by half step: the lens's for each channel, and the perfect lens's, which fewer ask for. */
    private static final class Traced {
        final @Nullable Kernel[][] lens;
        final List<Lazy<Kernel>> perfect;

        Traced(int channels, IntFunction<Kernel> perfectAt) {
            lens = new Kernel[2 * STEPS + 1][channels];
            perfect = IntStream.range(0, lens.length)
                    .mapToObj(half -> new Lazy<>(() -> perfectAt.apply(half)))
                    .toList();
        }
    }

    private final Optics optics;
    private final SubjectPlane subject;
    private final int reduction;
    private final int coarseColumns;
    private final int coarseRows;

    private final Map<Scaled, Traced> traced = new ConcurrentHashMap<>();

    /** For a photo whose depth is judged at this reduction. */
    public FocusStack(Optics optics, SubjectPlane subject, int reduction) {
        this(optics, subject, reduction, LEAST_COLUMNS);
    }

    private FocusStack(Optics optics, SubjectPlane subject, int reduction, int leastColumns) {
        this.optics = optics;
        this.subject = subject;
        this.reduction = reduction;
        PsfField grid = optics.grid();
        double[] radii = IntStream.range(0, grid.columns())
                .mapToDouble(
                        column -> KernelMeasures.coreRadius(grid.node(column, grid.rows() / 2, grid.channels() / 2)))
                .toArray();
        double change = IntStream.range(1, radii.length)
                        .mapToDouble(i -> Math.abs(radii[i] - radii[i - 1]))
                        .sum()
                / reduction;

        int columns = Math.max(leastColumns, 1 + (int) (change / CHANGE_A_COLUMN));
        coarseColumns = Math.min(grid.columns(), columns);
        coarseRows = Math.min(
                grid.rows(), 1 + (int) Math.max(1, Math.round((columns - 1.0) * grid.height() / grid.width())));
    }

    /** The ladder of a frame of half the size, on a lattice of half the density. */
    public FocusStack halved() {
        return new FocusStack(optics, subject, 2 * reduction, (LEAST_COLUMNS + 1) / 2);
    }

    int coarseColumns() {
        return coarseColumns;
    }

    int coarseRows() {
        return coarseRows;
    }

    public Optics optics() {
        return optics;
    }

    public SubjectPlane subject() {
        return subject;
    }

    public int reduction() {
        return reduction;
    }

    /** How far a step, which may be a fraction, lies behind the subject, in the unit of {@link Optics}. */
    public double behindSubject(double step) {
        return reduction * SCALE * Math.sinh(GROWTH * (step - SUBJECT));
    }

    /** The defocus that is to stay at a step. All between the subject and where the lens was focused becomes sharp. */
    public double discAt(double step, double subjectDefocus) {
        double defocus = subjectDefocus + behindSubject(step);
        return defocus - Math.max(Math.min(0, subjectDefocus), Math.min(Math.max(0, subjectDefocus), defocus));
    }

    /** The subject's defocus at a node. */
    public double subjectAt(int column, int row) {
        PsfField grid = optics.grid();
        return subject.at(grid.nodeX(column) / grid.width(), grid.nodeY(row) / grid.height());
    }

    /** The half steps that make up these steps' ranges. Half step 2s + 1 is step s. */
    public static int[] halfSteps(int... steps) {
        return Arrays.stream(steps)
                .flatMap(step -> IntStream.range(2 * step, 2 * step + SPREAD.size()))
                .distinct()
                .toArray();
    }

    /** The kernels round a pixel of the whole frame, for a picture of this reduction, at these half steps. */
    public Place at(double x, double y, int pictureReduction, int[] halfSteps) {
        return at(optics.grid().shares(x, y), pictureReduction, halfSteps);
    }

    private Place at(List<PsfField.Share> shares, int pictureReduction, int[] halfSteps) {
        float[] weights = new float[shares.size()];
        List<Traced> nodes = new ArrayList<>();
        for (PsfField.Share share : shares) {
            weights[nodes.size()] = share.weight();
            nodes.add(trace(new Scaled(new Node(share.column(), share.row()), pictureReduction), halfSteps));
        }
        return new Place(nodes, weights);
    }

    /** The same from the coarse lattice, whose kernels the search for depth has traced. */
    public Place coarsely(double x, double y, int pictureReduction, int[] halfSteps) {
        PsfField grid = optics.grid();
        double across = Math.max(0, Math.min(1, x / grid.width())) * (grid.columns() - 1);
        double down = Math.max(0, Math.min(1, y / grid.height())) * (grid.rows() - 1);
        int[] columns = either(across, grid.columns(), coarseColumns);
        int[] rows = either(down, grid.rows(), coarseRows);
        double right = (across - columns[0]) / Math.max(1, columns[1] - columns[0]);
        double below = (down - rows[0]) / Math.max(1, rows[1] - rows[0]);
        List<PsfField.Share> shares = IntStream.range(0, 4)
                .mapToObj(i -> new PsfField.Share(columns[i % 2], rows[i / 2], (float)
                        ((i % 2 == 0 ? 1 - right : right) * (i < 2 ? 1 - below : below))))
                .filter(share -> share.weight() > 0)
                .toList();
        return at(shares, pictureReduction, halfSteps);
    }

    /** The lattice's nodes before and after a place that is counted in the grid's nodes. */
    private static int[] either(double place, int nodes, int kept) {
        int cells = Math.max(1, kept - 1);
        int cell = 0;
        while (cell + 1 < cells && coarse((cell + 1.0) / cells, nodes, kept) <= place) {
            cell++;
        }
        return new int[] {coarse((double) cell / cells, nodes, kept), coarse((cell + 1.0) / cells, nodes, kept)};
    }

    /** The node of a coarse lattice that is nearest to a pixel of the whole frame. Far from the subject, so few are enough. */
    public Node coarseNode(double x, double y) {
        PsfField grid = optics.grid();
        return new Node(
                coarse(x / grid.width(), grid.columns(), coarseColumns),
                coarse(y / grid.height(), grid.rows(), coarseRows));
    }

    private static int coarse(double share, int nodes, int kept) {
        int cells = Math.max(1, kept - 1);
        return (int) Math.round(Math.rint(Math.max(0, Math.min(1, share)) * cells) * (nodes - 1) / cells);
    }

    /** All kernels of one node, which is good enough to judge depth by, for a picture of this reduction. */
    public Place at(Node node, int pictureReduction) {
        List<Traced> nodes = new ArrayList<>();
        nodes.add(trace(
                new Scaled(node, pictureReduction),
                IntStream.rangeClosed(0, 2 * STEPS).toArray()));
        return new Place(nodes, new float[] {1});
    }

    /** A node's PSF at a step, for a picture of this reduction. */
    public Kernel psf(int step, int column, int row, int channel, int pictureReduction) {
        return Objects.requireNonNull(
                trace(new Scaled(new Node(column, row), pictureReduction), new int[] {2 * step + 1})
                        .lens[2 * step + 1][channel]);
    }

    private Traced trace(Scaled scaled, int[] halfSteps) {
        Node node = scaled.node;
        int channels = optics.grid().channels();
        double here = subjectAt(node.column, node.row);
        Traced known = traced.computeIfAbsent(
                scaled,
                key -> new Traced(
                        channels,
                        half -> optics.perfect(
                                discAt((half - 1) / 2.0, here), node.column, node.row, scaled.reduction)));
        @Nullable Kernel[][] kernels = known.lens;
        synchronized (kernels) {
            int[] missing = Arrays.stream(halfSteps)
                    .filter(half -> kernels[half][0] == null)
                    .toArray();
            double[] defocus = Arrays.stream(missing)
                    .mapToDouble(half -> here + behindSubject((half - 1) / 2.0))
                    .toArray();
            for (int c = 0; c < channels && missing.length > 0; c++) {
                List<Kernel> psfs = optics.psfs(defocus, node.column, node.row, c, scaled.reduction);
                for (int i = 0; i < missing.length; i++) {
                    kernels[missing[i]][c] = psfs.get(i);
                }
            }
        }
        return known;
    }

    /** The kernels of the nodes round one place. */
    public static final class Place {
        private final List<Traced> nodes;
        private final float[] weights;

        private Place(List<Traced> nodes, float[] weights) {
            this.nodes = nodes;
            this.weights = weights;
        }

        /** How the kernels here differ from those at another place. */
        public Place less(Place other) {
            List<Traced> both = new ArrayList<>(nodes);
            float[] signed = Arrays.copyOf(weights, weights.length + other.weights.length);
            for (int i = 0; i < other.weights.length; i++) {
                if (!both.contains(other.nodes.get(i))) {
                    both.add(other.nodes.get(i));
                }
                signed[both.indexOf(other.nodes.get(i))] -= other.weights[i];
            }
            return new Place(both, Arrays.copyOf(signed, both.size()));
        }

        /** Writes a channel's transfer function at one of the half steps that were asked for. */
        public void lens(int halfStep, int channel, HalfSpectra fourier, Spectrum transfer) {
            List<Plane> psfs = new ArrayList<>();
            for (Traced node : nodes) {
                psfs.add(Objects.requireNonNull(node.lens[halfStep][channel]).plane());
            }
            fourier.transfer(psfs, weights, transfer);
        }

        /** The PSFs of the first node at a half step, by channel. */
        public List<Kernel> psfs(int halfStep) {
            @Nullable Kernel[] kernels = nodes.get(0).lens[halfStep];
            return IntStream.range(0, kernels.length)
                    .<Kernel>mapToObj(c -> Objects.requireNonNull(kernels[c]))
                    .toList();
        }

        /** How far a channel's light lands from the point on average, along x (axis 0) or y. */
        public float centroid(int halfStep, int channel, int axis) {
            double sum = 0;
            for (int i = 0; i < weights.length; i++) {
                sum += weights[i]
                        * KernelMeasures.centroid(Objects.requireNonNull(nodes.get(i).lens[halfStep][channel]), axis);
            }
            return (float) sum;
        }

        /** The same as {@link #lens} for the perfect lens. */
        public void perfect(int halfStep, HalfSpectra fourier, Spectrum transfer) {
            fourier.transfer(
                    nodes.stream()
                            .map(node -> node.perfect.get(halfStep).get().plane())
                            .toList(),
                    weights,
                    transfer);
        }
    }
}
