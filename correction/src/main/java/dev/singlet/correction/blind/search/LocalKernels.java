package dev.singlet.correction.blind.search;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.blind.estimation.SpectralFit;
import dev.singlet.correction.blind.sparse.EdgeSchedule;
import dev.singlet.correction.blind.sparse.SparseEdges;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Lets a shake differ across the frame, as it does when the camera also turns about its axis. The frame's kernel is
 * refined in nine overlapping windows, and each keeps its own only if its spectrum prefers that.
 */
public final class LocalKernels {
    /** Nodes along each side. The windows lie round the inner ones, and the outer ones repeat their neighbours. */
    private static final int NODES = 5;

    private static final int WINDOWS = NODES - 2;

    /** A window is half the frame, within these sides in pixels: enough edges to go by, and no needless work. */
    private static final int LEAST_SIDE = 224;

    private static final int MOST_SIDE = 448;

    /** A window must be this many kernels wide. */
    private static final int KERNELS_ACROSS = 3;

    /** What a window's own kernel must gain in {@link SpectralFit}; fitting to the window alone gains about this. */
    private static final double LEAST_GAIN = 0.001;

    private LocalKernels() {}

    /** The field, which is uniform where the frame is too small for more. The kernel's light is centred. */
    public static PsfField of(EvidenceSurvey survey, Kernel kernel, int channels, Progress progress) {
        Region frame = survey.whole().light().bounds();
        int width = Math.min(MOST_SIDE, frame.width() / 2);
        int height = Math.min(MOST_SIDE, frame.height() / 2);
        PsfField uniform = PsfField.uniform(frame.width(), frame.height(), Collections.nCopies(channels, kernel));
        if (Math.min(width, height) < Math.max(LEAST_SIDE, KERNELS_ACROSS * 2 * FoundKernel.reach(kernel))) {
            return uniform;
        }
        AtomicInteger done = new AtomicInteger();
        List<Kernel> local = Parallel.map(WINDOWS * WINDOWS, n -> {
            int x = (n % WINDOWS + 1) * frame.width() / (NODES - 1) - width / 2;
            int y = (n / WINDOWS + 1) * frame.height() / (NODES - 1) - height / 2;
            Kernel own = within(survey.crop(new Region(x, y, width, height)), kernel);
            progress.reached((double) done.incrementAndGet() / (WINDOWS * WINDOWS));
            return own;
        });
        if (local.stream().allMatch(kernel::equals)) {
            return uniform;
        }
        List<Kernel> nodes = new ArrayList<>();
        for (int n = 0; n < NODES * NODES; n++) {
            nodes.addAll(Collections.nCopies(channels, local.get(window(n / NODES) * WINDOWS + window(n % NODES))));
        }
        return new PsfField(frame.width(), frame.height(), NODES, NODES, nodes);
    }

    private static int window(int node) {
        return Math.max(0, Math.min(WINDOWS - 1, node - 1));
    }

    private static Kernel within(EvidenceSurvey window, Kernel kernel) {
        Kernel start = KernelShapes.cropped(kernel, kernel.radius() + 2 + kernel.radius() / 8);
        BlurEvidence evidence = window.at(1, start.radius(), MOST_SIDE).orElse(null);
        if (evidence == null) {
            return kernel;
        }
        Kernel own = SparseEdges.refined(start, evidence, EdgeSchedule.LOCAL);
        SpectralFit fit = new SpectralFit(evidence, start.radius());
        return fit.score(own) > fit.score(kernel) + LEAST_GAIN ? KernelShapes.trimmed(alongside(own, kernel)) : kernel;
    }

    /** A window's kernel may drift, and would then bend the scene's lines. So it gets the frame's centre of light. */
    private static Kernel alongside(Kernel own, Kernel frame) {
        Mat move = Mat.eye(2, 3, CvType.CV_64F);
        for (int axis = 0; axis < 2; axis++) {
            move.put(axis, 2, (KernelMeasures.centroid(frame, axis) - KernelMeasures.centroid(own, axis)));
        }
        Plane moved = OpenCv.apply(
                own.plane(), (from, to) -> Imgproc.warpAffine(from, to, move, from.size(), Imgproc.INTER_CUBIC));
        OpenCv.release(move);
        Vectors.lift(moved.samples(), 0);
        return Kernel.normalised(moved);
    }
}
