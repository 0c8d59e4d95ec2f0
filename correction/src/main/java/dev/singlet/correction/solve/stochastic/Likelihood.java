package dev.singlet.correction.solve.stochastic;

import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.correction.solve.uniform.Tile;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The misfit of one channel, ½ Σ w (t − k * x)², kept up to date as single pixels of x change.
 *
 * <p>For Gaussian noise, w = 1 and t is the measured light. For Poisson noise the misfit is that of the Anscombe
 * transforms, which {@link #refresh} expands about the present prediction into the same form: so an offer costs no
 * square roots. A clipped pixel counts only while it is predicted too dark.
 */
final class Likelihood implements Objective.Misfit {
    /** The transform's offset is at least this share of the mean light, which bounds the weight of black. */
    private static final double LEAST_OFFSET = 0.05;

    private final PeriodicGrid canvas;
    private final float[] transfer;
    private final float[] squaredTransfer;
    private final int[] offsets;
    private final float[] taps;
    private final float[] least;
    private final float[] most;
    private final boolean poisson;
    private final float offset;
    private final float typical;

    /** The next two arrays reach this far past both ends of the canvas, so that taps need no test. */
    private final int slack;

    private final float[] weights;
    private final float[] weightedResiduals;
    private final float[] curvature;
    private final float[] priorWeights;
    private final float[] work;

    /** @param least with {@code most}, the bounds of {@link Tile.Channel} on the canvas */
    Likelihood(
            PeriodicGrid canvas,
            Kernel kernel,
            float[] least,
            float[] most,
            NoiseModel.@Nullable Channel poissonNoise) {
        this.canvas = canvas;
        this.least = least;
        this.most = most;
        Plane plane = kernel.plane();
        transfer = canvas.fourier().transfer(plane);
        Plane squared = plane.copy();
        Vectors.multiply(squared.samples(), plane.samples());
        squaredTransfer = canvas.fourier().transfer(squared);
        slack = kernel.radiusY() * canvas.width() + kernel.radiusX();
        offsets = IntStream.range(0, plane.samples().length)
                .filter(i -> plane.samples()[i] > 0)
                .toArray();
        taps = new float[offsets.length];
        for (int i = 0; i < taps.length; i++) {
            taps[i] = plane.samples()[offsets[i]];
            offsets[i] = offsets[i] / plane.width() * canvas.width() + offsets[i] % plane.width();
        }
        poisson = poissonNoise != null;
        offset = poissonNoise == null ? 0 : anscombeOffset(poissonNoise);
        typical = poissonNoise == null ? 0 : (float) poissonNoise.meanLight() + offset;
        curvature = canvas.blank();
        priorWeights = poisson ? canvas.blank() : new float[0];
        work = canvas.blank();
        weights = new float[work.length + 2 * slack];
        weightedResiduals = new float[weights.length];
    }

    /** The a of 2 √(light + a): three eighths of a photon, and the read noise. */
    static float anscombeOffset(NoiseModel.Channel noise) {
        double light = Math.max(noise.meanLight(), 1e-6);
        double offset = noise.slope() > 0 ? 3 * noise.slope() / 8 + noise.floor() / noise.slope() : light;
        return (float) Math.max(LEAST_OFFSET * light, Math.min(light, offset));
    }

    /** Works the misfit out afresh, over the pixels at which {@code counted} is 1. */
    void refresh(float[] sharp, float[] counted) {
        canvas.convolve(sharp, transfer, work);
        for (int i = 0; i < work.length; i++) {
            float predicted = work[i];
            float residual = Math.max(least[i], Math.min(most[i], predicted)) - predicted;
            float weight = least[i] == most[i] || residual != 0 ? counted[i] : 0;
            if (poisson) {
                float light = Math.max(offset, predicted + offset);
                float root = (float) Math.sqrt(light);
                residual = 2 * root * ((float) Math.sqrt(Math.max(0, light + residual)) - root);
                weight *= typical / light;
                priorWeights[i] = (float) Math.sqrt(typical / light);
            }
            weights[slack + i] = weight;
            weightedResiduals[slack + i] = weight * residual;
        }
        System.arraycopy(weights, slack, work, 0, work.length);
        canvas.correlate(work, squaredTransfer, curvature);
    }

    @Override
    public float pull(int place) {
        float even = 0;
        float odd = 0;
        int i = 0;
        for (; i < taps.length - 1; i += 2) {
            even += taps[i] * weightedResiduals[place + offsets[i]];
            odd += taps[i + 1] * weightedResiduals[place + offsets[i + 1]];
        }
        return even + odd + (i < taps.length ? taps[i] * weightedResiduals[place + offsets[i]] : 0);
    }

    @Override
    public float curvature(int place) {
        return curvature[place];
    }

    /** Gradients grow with the root of the light, which matters once the misfit knows that the noise does too. */
    @Override
    public float priorWeight(int place) {
        return poisson ? priorWeights[place] : 1;
    }

    @Override
    public void add(int place, float light) {
        for (int i = 0; i < taps.length; i++) {
            int at = place + offsets[i];
            weightedResiduals[at] -= light * taps[i] * weights[at];
        }
    }

    /** 1 at the sharp pixels that throw light on a marked blurred one, and 0 elsewhere. */
    float[] sources(float[] marks) {
        return spread(marks, -1);
    }

    /** 1 at the blurred pixels that get light from a marked sharp one, and 0 elsewhere. */
    float[] receivers(float[] marks) {
        return spread(marks, 1);
    }

    private float[] spread(float[] marks, int direction) {
        float[] reached = new float[weights.length];
        for (int i = 0; i < marks.length; i++) {
            for (int tap = 0; marks[i] > 0 && tap < offsets.length; tap++) {
                reached[slack + i + direction * (offsets[tap] - slack)] = 1;
            }
        }
        return Arrays.copyOfRange(reached, slack, slack + marks.length);
    }
}
