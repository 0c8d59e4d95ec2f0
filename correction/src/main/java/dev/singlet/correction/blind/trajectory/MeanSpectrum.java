package dev.singlet.correction.blind.trajectory;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.opencv.imgproc.Imgproc;

/**
 * A photo's power spectrum on a small grid, averaged over overlapping windows as in Welch's method. Each window is scaled
 * to one contrast and amplitudes are averaged, so a fence or a lamp in a few of them does not outweigh what all share.
 */
final class MeanSpectrum {
    /** The side of a window: twice the longest path that is looked for. */
    static final int SIDE = 48;

    /** More windows than this no longer change the mean. */
    private static final int MOST_WINDOWS = 400;

    /** With fewer windows, the scene's own pattern is as strong as a blur's. */
    private static final int FEWEST_WINDOWS = 12;

    /** A window's contrast is taken between these frequencies in cycles per pixel: above shading, and below noise. */
    private static final double LOWEST = 0.03;

    private static final double HIGHEST = 0.25;

    private record Window(float[] amplitude, double energy) {}

    private MeanSpectrum() {}

    /** The power as a gain of this transform; nothing if too little of the evidence, of one channel, is usable. */
    static Optional<float[]> of(BlurEvidence evidence, Fourier fourier) {
        List<Window> windows = windows(evidence, fourier);
        if (windows.size() < FEWEST_WINDOWS) {
            return Optional.empty();
        }
        double median = windows.stream().mapToDouble(Window::energy).sorted().toArray()[windows.size() / 2];
        float[] mean = new float[SIDE * SIDE];
        for (Window window : windows) {
            // An empty window holds only noise, and is not raised to the others' contrast.
            Vectors.add(mean, (float) (Math.sqrt(window.energy()) / (window.energy() + median)), window.amplitude());
        }
        Vectors.multiply(mean, fourier.gain((fx, fy) -> fx == 0 && fy == 0 ? 0 : 1 / laplacian(fx, fy)));
        Vectors.multiply(mean, mean);
        return Optional.of(mean);
    }

    /** The windows are cut from the Laplacian, or the strong low frequencies would leak into the rest. */
    private static List<Window> windows(BlurEvidence evidence, Fourier fourier) {
        Plane usable = Planes.map(OpenCv.gaussian(evidence.usable(), 2), share -> Math.max(0, 2 * share - 1));
        Plane curvature = Planes.product(
                OpenCv.apply(evidence.light().plane(0), (from, to) -> Imgproc.Laplacian(from, to, -1)), usable);
        float[] band = fourier.gain(
                (fx, fy) -> Math.hypot(fx, fy) > LOWEST && Math.hypot(fx, fy) < HIGHEST ? 1 / laplacian(fx, fy) : 0);
        float[] taper = new float[SIDE * SIDE];
        for (int i = 0; i < taper.length; i++) {
            int row = i / SIDE;
            taper[i] = (float) (Math.sin(Math.PI * (i % SIDE + 0.5) / SIDE) * Math.sin(Math.PI * (row + 0.5) / SIDE));
        }
        int pitch = (int) Math.max(SIDE / 3.0, Math.sqrt((double) usable.samples().length / MOST_WINDOWS));
        List<Window> windows = new ArrayList<>();
        for (int y = 0; y + SIDE <= usable.height(); y += pitch) {
            for (int x = 0; x + SIDE <= usable.width(); x += pitch) {
                Region region = new Region(x, y, SIDE, SIDE);
                float[] samples = curvature.crop(region).samples();
                Vectors.multiply(samples, taper);
                fourier.forward(samples, samples);
                float[] power = fourier.power(samples);
                double energy = Vectors.dot(power, band);
                if (energy > 0 && 2 * usable.crop(region).sum() > taper.length) {
                    Vectors.root(power, power);
                    windows.add(new Window(power, energy));
                }
            }
        }
        return windows;
    }

    private static double laplacian(double fx, double fy) {
        return 4 - 2 * Math.cos(2 * Math.PI * fx) - 2 * Math.cos(2 * Math.PI * fy);
    }
}
