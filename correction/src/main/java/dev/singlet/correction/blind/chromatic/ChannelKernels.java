package dev.singlet.correction.blind.chromatic;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.KernelEquations;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import java.util.ArrayList;
import java.util.List;

/**
 * The kernel of each channel in one window. The channels share their edges, so a sharpened copy of one of them is the
 * scene for all, up to a hue that changes from place to place. Each kernel is the fit of that scene to its channel, and
 * so holds the channel's offset as well as its blur.
 *
 * @param confidence from 0 to 1: how much of the window's channels the fits explain
 */
record ChannelKernels(List<Kernel> kernels, double confidence) {
    /** The Wiener filter's weight on gradients: light, since the fit averages the noise away. */
    private static final float SMOOTHNESS = 0.004f;

    /** Turns of hue and kernel. */
    private static final int TURNS = 4;

    /** The σ over which a hue is taken to hold; wide beside a fringe, or the fringe would pass for a hue. */
    private static final double HUE_PIXELS = 5;

    /** Against the scene's energy; it steadies the fit where all edges run one way. */
    private static final double RIDGE = 0.002;

    /** Weights below this share of the peak are noise. */
    private static final double FLOOR = 0.004;

    /**
     * @param guide the channel whose blur is known
     * @param known that blur; its square is the one that all the kernels are fitted in
     */
    static ChannelKernels in(BlurEvidence evidence, int guide, Kernel known) {
        try (PeriodicGrid canvas = evidence.canvas(known.radius())) {
            float[] transfer = canvas.fourier().transfer(known.plane());
            float[] inverse = canvas.blank();
            Vectors.reciprocal(inverse, canvas.fourier().power(transfer), SMOOTHNESS, canvas.laplacian());
            Vectors.multiply(transfer, inverse);
            float[] scene = canvas.extend(evidence.light().plane(guide));
            canvas.correlate(scene, transfer, scene);
            Plane usable = OpenCv.gaussian(canvas.plane(evidence.usableGradients(canvas)), 1);
            Plane clear = Planes.map(usable, share -> share > 0.9 ? 1 : 0);
            List<Kernel> kernels = new ArrayList<>();
            double confidence = 1;
            for (int c = 0; c < evidence.light().channels(); c++) {
                if (c == guide) {
                    kernels.add(known);
                    continue;
                }
                Fit fit = new Fit(canvas, scene, canvas.extend(evidence.light().plane(c)), clear);
                Kernel kernel = known;
                for (int turn = 0; turn < TURNS; turn++) {
                    kernel = fit.improved(kernel);
                }
                kernels.add(KernelCleanup.withoutSpecks(KernelCleanup.above(kernel, FLOOR), 3 * FLOOR, 0.05));
                confidence = Math.min(confidence, fit.agreement);
            }
            return new ChannelKernels(kernels, confidence);
        }
    }

    /** The fit of the scene to one channel. */
    private static final class Fit {
        private final PeriodicGrid canvas;
        private final Plane clear;
        private final List<Plane> scene;
        private final List<Plane> channel;
        private final Plane channelEnergy;
        private double agreement;

        Fit(PeriodicGrid canvas, float[] scene, float[] channel, Plane clear) {
            this.canvas = canvas;
            this.clear = clear;
            this.scene = gradients(scene);
            this.channel = gradients(channel);
            channelEnergy = pooled(this.channel, this.channel);
        }

        private List<Plane> gradients(float[] samples) {
            List<Plane> both = List.of(canvas.plane(canvas.blank()), canvas.plane(canvas.blank()));
            canvas.gradient(samples, both.get(0).samples(), both.get(1).samples());
            return both;
        }

        private Plane pooled(List<Plane> a, List<Plane> b) {
            Plane sum = Planes.product(a.get(0), b.get(0));
            Vectors.addProduct(sum.samples(), a.get(1).samples(), b.get(1).samples());
            return OpenCv.gaussian(Planes.product(sum, clear), HUE_PIXELS);
        }

        /** Edges between two colours, at which the channels disagree, count for little. */
        Kernel improved(Kernel kernel) {
            float[] transfer = canvas.fourier().transfer(kernel.plane());
            List<Plane> predicted = scene.stream().map(Plane::copy).toList();
            predicted.forEach(plane -> canvas.convolve(plane.samples(), transfer, plane.samples()));
            Plane joint = pooled(predicted, channel);
            Plane hue = Planes.combine(
                    joint, pooled(predicted, predicted), (both, own) -> Math.max(0, both) / (own + 1e-12f));
            Plane explained =
                    Planes.combine(Planes.product(hue, joint), channelEnergy, (part, all) -> part / (all + 1e-12f));
            agreement = Vectors.dot(explained.samples(), channelEnergy.samples()) / (channelEnergy.sum() + 1e-12);
            Plane weight = Planes.product(explained, explained);
            KernelEquations equations = new KernelEquations(canvas, kernel);
            double energy = 0;
            for (int axis = 0; axis < 2; axis++) {
                float[] sharp = Planes.product(Planes.product(scene.get(axis), hue), weight)
                        .samples();
                energy += Vectors.dot(sharp, sharp);
                equations.add(sharp, Planes.product(channel.get(axis), weight).samples(), clear.samples());
            }
            return equations.solve(RIDGE * energy);
        }
    }
}
