package dev.singlet.profiles.stops;

import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.analysis.PsfShape;
import dev.singlet.profiles.reshaping.Kernels;
import dev.singlet.profiles.reshaping.Rescaling;
import java.util.List;
import java.util.stream.IntStream;

/** Makes the PSF of an aperture from those of others, without a model of the lens. */
public final class StopMorph {
    /** A blur's size is compared at these shares of its light, from core to halo. */
    private static final double[] SHARES = {0.1, 0.3, 0.5, 0.7, 0.85, 0.95};

    /** Enough for the bounds and the sum to hold together within a percent. */
    private static final int BOUNDING_ROUNDS = 6;

    private static final double TRIMMED_SHARE = 1e-4;

    private StopMorph() {}

    /**
     * Scales both PSFs to the size between theirs, and mixes them. An iris only takes rays away, so the result is then
     * held to at least the light of the narrower stop and at most that of the wider one, pixel by pixel.
     */
    public static Kernel between(Kernel wide, Kernel narrow, Stops stops) {
        PsfShape wideShape = new PsfShape(wide);
        PsfShape narrowShape = new PsfShape(narrow);
        double[] wideSizes = wideShape.diameters(SHARES);
        double[] narrowSizes = narrowShape.diameters(SHARES);
        double logRatio = IntStream.range(0, SHARES.length)
                .mapToDouble(i -> Math.log(narrowSizes[i] / wideSizes[i]))
                .average()
                .orElseThrow();
        double t = stops.share();
        double x = wideShape.centroidX() + t * (narrowShape.centroidX() - wideShape.centroidX());
        double y = wideShape.centroidY() + t * (narrowShape.centroidY() - wideShape.centroidY());
        List<Kernel> all = List.of(
                scaled(wide, wideShape, Math.exp(t * logRatio), x, y),
                scaled(narrow, narrowShape, Math.exp((t - 1) * logRatio), x, y),
                wide,
                narrow);
        Plane mix = Kernels.sum(all, 1 - t, t);
        float[] most = Kernels.sum(all, 0, 0, square(stops.wanted() / stops.wide())).samples();
        float[] least = Kernels.sum(all, 0, 0, 0, square(stops.wanted() / stops.narrow())).samples();
        float[] light = mix.samples();
        for (int round = 0; round < BOUNDING_ROUNDS; round++) {
            float gain = (float) (1 / mix.sum());
            for (int i = 0; i < light.length; i++) {
                light[i] = Math.max(least[i], Math.min(most[i], gain * light[i]));
            }
        }
        return Kernels.trimmed(Kernel.normalised(mix), TRIMMED_SHARE);
    }

    /** The PSF scaled about its centroid, which stays: lateral colour does not change with the aperture. */
    public static Kernel scaled(Kernel kernel, double scale) {
        PsfShape shape = new PsfShape(kernel);
        return scaled(kernel, shape, scale, shape.centroidX(), shape.centroidY());
    }

    private static Kernel scaled(Kernel kernel, PsfShape shape, double scale, double toX, double toY) {
        return Rescaling.of(kernel, scale, toX - scale * shape.centroidX(), toY - scale * shape.centroidY());
    }

    private static double square(double value) {
        return value * value;
    }
}
