package dev.singlet.correction.blind.estimation;

import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;

/**
 * Asks whether a photo can have come through a kernel at all. With no blur, the photo is its own scene and all of it is
 * explained. Through its true blur nearly all is too. But no scene of positive light gives sharp edges and lines through a
 * kernel that they never had: removed and put back, such a kernel loses them.
 */
public final class Reblurring {
    /** Enough steps for a true kernel to give the photo back, and too few for a wrong one to do so by ringing. */
    private static final int STEPS = 20;

    private static final double POWER = 1.5;

    /** The light that is added all over, against the mean. It keeps the noise of black from counting. */
    private static final double PEDESTAL = 0.02;

    /** Detail is the difference of two Gaussian blurs: coarser than noise, and finer than a shake. */
    private static final double FINE_PIXELS = 1;

    private static final double COARSE_PIXELS = 4;

    private Reblurring() {}

    /**
     * The share of the photo's detail that is lost: a few hundredths for its own blur, and a tenth or two where that is
     * right for only a part of the frame.
     *
     * @param evidence one channel
     */
    public static double unexplained(BlurEvidence evidence, Kernel kernel) {
        Plane light = Planes.map(evidence.light().plane(0), value -> Math.max(0, value));
        float pedestal = (float) (PEDESTAL * light.sum() / light.samples().length);
        Plane scene = new RichardsonLucy(STEPS, POWER, pedestal).solve(light, kernel);
        try (PeriodicGrid canvas = evidence.canvas(kernel.radius())) {
            float[] again = canvas.extend(scene);
            canvas.convolve(again, canvas.fourier().transfer(kernel.plane()), again);
            Plane detail = detail(light, pedestal);
            Plane lost = Planes.combine(detail, detail(canvas.cut(again), pedestal), (was, is) -> was - is);
            Plane inner = evidence.usable().crop(Planes.bounds(light).grown(-kernel.radius()));
            Plane counted = Planes.padded(
                    Planes.map(OpenCv.gaussian(inner, 2), share -> Math.max(0, 2 * share - 1)), kernel.radius(), 0);
            return Planes.dot(lost, lost, counted) / (Planes.dot(detail, detail, counted) + Float.MIN_NORMAL);
        }
    }

    /** Of the light's square root, so that shadows count about as they are seen. */
    private static Plane detail(Plane light, float pedestal) {
        Plane values = Planes.map(light, value -> Math.sqrt(Math.max(0, value + pedestal)));
        return Planes.combine(
                OpenCv.gaussian(values, FINE_PIXELS), OpenCv.gaussian(values, COARSE_PIXELS), (a, b) -> a - b);
    }
}
