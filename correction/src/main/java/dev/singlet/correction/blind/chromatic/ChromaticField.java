package dev.singlet.correction.blind.chromatic;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EdgeSharpness;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.blind.sparse.EdgeSchedule;
import dev.singlet.correction.blind.sparse.SparseEdges;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Estimates a kernel for each channel at a grid of places, since lateral colour and softness grow towards the corners. */
public final class ChromaticField {
    /** The side of the window round a node. */
    private static final int WINDOW = 288;

    /** Nodes are about this far apart, up to {@link #MOST_NODES} along a side. */
    private static final int SPACING = 440;

    private static final int MOST_NODES = 7;

    /** How far a channel's light may lie beyond that of the sharpest one, in pixels. */
    private static final int FRINGE_RADIUS = 10;

    /** The radius within which a lens's softness is looked for. */
    private static final int SOFT_RADIUS = 7;

    /** A neighbouring node counts this much beside a node's own, so it decides only where that has few edges. */
    private static final double NEIGHBOUR = 0.05;

    /** Confidence is raised to this power: noise and coloured edges alone reach about a half. */
    private static final int STERNNESS = 6;

    private ChromaticField() {}

    /**
     * The field, in which the reference channel stays where it is; nothing if the photo is flat.
     *
     * @param survey of each channel
     * @param shake a blur that the channels are known to share, if any
     */
    public static Optional<PsfField> of(EvidenceSurvey survey, @Nullable Kernel shake, Progress progress) {
        Region frame = survey.whole().light().bounds();
        int columns = nodes(frame.width());
        int rows = nodes(frame.height());
        int side = Math.max(WINDOW, shake == null ? 0 : 8 * shake.radius());
        AtomicInteger done = new AtomicInteger();
        List<Optional<ChannelKernels>> fits = Parallel.map(columns * rows, n -> {
            Region across = span(n % columns, columns, frame.width(), side);
            Region down = span(n / columns, rows, frame.height(), side);
            Optional<ChannelKernels> fit = survey.crop(new Region(across.x(), down.x(), across.width(), down.width()))
                    .at(1, SOFT_RADIUS, 2 * side)
                    .map(evidence -> fitted(evidence, shake));
            progress.reached((double) done.incrementAndGet() / (columns * rows));
            return fit;
        });
        if (fits.stream().allMatch(Optional::isEmpty)) {
            return Optional.empty();
        }
        List<Kernel> kernels = new ArrayList<>();
        for (int n = 0; n < fits.size(); n++) {
            kernels.addAll(pooled(fits, n, columns));
        }
        return Optional.of(new PsfField(frame.width(), frame.height(), columns, rows, kernels));
    }

    private static int nodes(int length) {
        return (int) Math.min(MOST_NODES, 1 + Math.round(Math.max(0, length - WINDOW / 2.0) / SPACING));
    }

    /** A node's window along one side, as the x and width of a region. A single node has the whole side. */
    private static Region span(int node, int nodes, int length, int side) {
        int width = nodes == 1 ? length : Math.min(side, length);
        int middle = node * length / Math.max(1, nodes - 1);
        return new Region(Math.max(0, Math.min(length - width, middle - width / 2)), 0, width, 1);
    }

    private static ChannelKernels fitted(BlurEvidence evidence, @Nullable Kernel shake) {
        int guide = sharpest(evidence);
        BlurEvidence alone =
                new BlurEvidence(Picture.of(evidence.light().plane(guide)), evidence.usable(), evidence.noise());
        Kernel known = shake != null ? shake : softness(alone);
        int room = Math.min(
                known.radius() + FRINGE_RADIUS,
                Math.min(alone.light().width(), alone.light().height()) / 4);
        ChannelKernels fit = ChannelKernels.in(evidence, guide, KernelShapes.cropped(known, room));
        Kernel reference = fit.kernels().get(evidence.light().referenceChannel());
        int dx = (int) Math.round(KernelMeasures.centroid(reference, 0));
        int dy = (int) Math.round(KernelMeasures.centroid(reference, 1));
        return new ChannelKernels(
                fit.kernels().stream()
                        .map(kernel -> KernelShapes.moved(kernel, dx, dy, room))
                        .toList(),
                fit.confidence());
    }

    /** The channel with the most fine detail beside its coarser detail, which its own brightness does not change. */
    private static int sharpest(BlurEvidence evidence) {
        double[] shares = evidence.light().planes().stream()
                .mapToDouble(
                        plane -> detail(plane, 1, evidence.usable()) / (detail(plane, 3, evidence.usable()) + 1e-12))
                .toArray();
        int reference = evidence.light().referenceChannel();
        // The reference has the least noise, and noise too is fine detail.
        shares[reference] *= 1.15;
        return IntStream.range(0, shares.length)
                .boxed()
                .max(Comparator.comparingDouble(c -> shares[c]))
                .orElseThrow();
    }

    private static double detail(Plane plane, double sigma, Plane usable) {
        Plane band =
                Planes.combine(OpenCv.gaussian(plane, sigma), OpenCv.gaussian(plane, 1.6 * sigma), (a, b) -> a - b);
        return Planes.dot(band, band, usable);
    }

    /** Made equal to its own half turn, so that it moves nothing and the windows agree on where the scene lies. */
    private static Kernel softness(BlurEvidence evidence) {
        if (EdgeSharpness.isSharp(evidence)) {
            return Kernel.identity();
        }
        Kernel found = KernelCleanup.centred(List.of(SparseEdges.estimate(evidence, SOFT_RADIUS, EdgeSchedule.SOFT)))
                .get(0);
        return Undershoot.narrowed(
                Kernel.normalised(KernelAlgebra.sum(List.of(found, KernelAlgebra.mirrored(found, true, true)), 1, 1)),
                evidence);
    }

    private static List<Kernel> pooled(List<Optional<ChannelKernels>> fits, int node, int columns) {
        List<ChannelKernels> found = new ArrayList<>();
        double[] weights = new double[fits.size()];
        for (int n = 0; n < fits.size(); n++) {
            if (fits.get(n).isPresent()) {
                double distance = Math.hypot(
                        n % columns - node % columns, Math.floorDiv(n, columns) - Math.floorDiv(node, columns));
                double nearness = n == node ? 1 : NEIGHBOUR / Math.pow(distance, 4);
                weights[found.size()] = nearness * (Math.pow(fits.get(n).get().confidence(), STERNNESS) + 1e-6);
                found.add(fits.get(n).get());
            }
        }
        return IntStream.range(0, found.get(0).kernels().size())
                .mapToObj(c -> KernelAlgebra.sum(
                        found.stream().map(fit -> fit.kernels().get(c)).toList(), Arrays.copyOf(weights, found.size())))
                .map(sum -> KernelAlgebra.trimmed(Kernel.normalised(sum), 0.002))
                .toList();
    }
}
