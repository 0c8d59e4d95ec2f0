package dev.singlet.correction.solve.mptv;

import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The places at which the picture may have a gradient. All channels share it, so that edges keep their colour. */
final class Support {
    /** ζ: κ is the number of violations above this share of the largest. */
    private static final double STRONG = 0.6;

    /** One outstanding edge must not make κ so small that the rounds run out: it is at least this share of pixels. */
    private static final double LEAST_SHARE = 0.025;

    /** κ grows by this each round, so that a photo, which has gradients nearly everywhere, is covered in time. */
    private static final double GROWTH = 1.4;

    /** An activated place counts if its 3x3 square holds this many. The paper's opening would erase thin edges too. */
    private static final int COMPANY = 3;

    /** How far the support reaches round what is left. Real edges are a few pixels wide. */
    private static final int HALO = 1;

    /** Noise alone passes this squared violation at one place in twelve, and mostly in specks. */
    private static final float ABOVE_NOISE = 2.5f;

    /** Violations are ranked on a sample of about this size. */
    private static final int RANKED = 16_384;

    private final PeriodicGrid canvas;
    private final float[] activated;
    private float[] refined;
    private double kappa;

    Support(PeriodicGrid canvas) {
        this.canvas = canvas;
        activated = canvas.blank();
        refined = withBorder(activated);
    }

    /** Positive on the support. The border is always part of it: nothing is known there. */
    float[] places() {
        return refined;
    }

    /** Activates the κ places off the support whose squared violations are largest, if they stand out of the noise. */
    void grow(float[] violations) {
        kappa = kappa == 0 ? firstKappa(violations) : GROWTH * kappa;
        int stride = violations.length / RANKED | 1;
        float[] sample = new float[violations.length / stride];
        for (int i = 0; i < sample.length; i++) {
            sample[i] = refined[i * stride] > 0 ? 0 : violations[i * stride];
        }
        Arrays.sort(sample);
        float bar = Math.max(ABOVE_NOISE, sample[(int) Math.max(0, sample.length - 1 - kappa / stride)]);
        for (int i = 0; i < violations.length; i++) {
            if (violations[i] >= bar && refined[i] == 0) {
                activated[i] = 1;
            }
        }
        refined = withBorder(dilated(withoutSpecks()).samples());
    }

    private Plane withoutSpecks() {
        Plane cores = OpenCv.apply(canvas.plane(activated), (from, to) -> Imgproc.blur(from, to, new Size(3, 3)));
        for (int i = 0; i < activated.length; i++) {
            cores.samples()[i] = 9 * cores.samples()[i] > COMPANY - 0.5f ? activated[i] : 0;
        }
        return cores;
    }

    private double firstKappa(float[] violations) {
        double bar = STRONG * STRONG * Vectors.peak(violations);
        int strong = 0;
        for (float violation : violations) {
            strong += violation > bar ? 1 : 0;
        }
        return Math.max(strong, LEAST_SHARE * violations.length);
    }

    private float[] withBorder(float[] places) {
        return canvas.place(canvas.cut(places), 1);
    }

    private static Plane dilated(Plane places) {
        Mat disc = Imgproc.getStructuringElement(Imgproc.MORPH_ELLIPSE, new Size(2 * HALO + 1, 2 * HALO + 1));
        try {
            return OpenCv.apply(places, (from, to) -> Imgproc.dilate(from, to, disc));
        } finally {
            OpenCv.release(disc);
        }
    }
}
