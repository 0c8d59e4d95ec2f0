package dev.singlet.correction.blind.lamps;

import dev.singlet.correction.blind.estimation.RichardsonLucy;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Removes shake from a scene with lamps. Their trails are clipped, and a thousand times brighter than what lies beside
 * them, so the smallest error of the kernel would ring across it. They are therefore lifted off as a layer of their own,
 * gathered into points, and laid back on the rest, which is sharpened gently.
 */
public final class LayeredRestoration {
    /** What is narrower than this many pixels may be a trail, or several side by side. */
    private static final int WIDEST_TRAIL = 25;

    /** A trail stands this far above its background in sRGB values, and is lifted whole from {@link #WHOLE} on. */
    private static final double FAINTEST = 0.15;

    private static final double WHOLE = 0.25;

    /** Softens the kernel, which forgives it a pixel's error, and the points, which no lens draws as single pixels. */
    private static final double SOFTENING_PIXELS = 0.7;

    private static final RichardsonLucy LAMPS = new RichardsonLucy(20, 1.5, 1e-4f);

    /** The steps for the rest of the scene at strength 1. More bring up noise and ghosts faster than detail. */
    private static final int SCENE_STEPS = 12;

    private static final float SHADOW = 4e-3f;

    private LayeredRestoration() {}

    /**
     * The sharp picture.
     *
     * @param scale of the kernel against the picture; the work is done at that scale
     */
    public static Picture of(Picture picture, Kernel kernel, double scale, double strength, Progress progress) {
        int width = (int) Math.round(scale * picture.width());
        int height = (int) Math.round(scale * picture.height());
        List<Plane> small = Parallel.map(
                picture.channels(), c -> OpenCv.resized(picture.plane(c), width, height, Imgproc.INTER_AREA));
        List<Plane> values =
                small.stream().map(plane -> Planes.map(plane, Srgb::encode)).toList();
        List<Plane> backgrounds =
                Parallel.map(small.size(), c -> OpenCv.gaussian(Streaks.background(values.get(c), WIDEST_TRAIL), 3));
        Plane lifted = enlarged(trails(values, backgrounds), picture);
        Kernel soft = Kernel.normalised(OpenCv.gaussian(
                KernelShapes.cropped(kernel, kernel.radius() + 2).plane(), SOFTENING_PIXELS));
        RichardsonLucy gentle = new RichardsonLucy((int) Math.round(SCENE_STEPS * Math.sqrt(strength)), 1, SHADOW);
        AtomicInteger done = new AtomicInteger();
        return new Picture(Parallel.map(picture.channels(), c -> {
            Plane under = enlarged(Planes.map(backgrounds.get(c), Srgb::decode), picture);
            Plane lamps = Planes.combine(picture.plane(c), under, (light, beneath) -> Math.max(0, light - beneath));
            Vectors.multiply(lamps.samples(), lifted.samples());
            Plane smallLamps = OpenCv.resized(lamps, width, height, Imgproc.INTER_AREA);
            Plane scene = Planes.combine(small.get(c), smallLamps, (light, lamp) -> light - lamp);
            Plane change = OpenCv.gaussian(LAMPS.solve(smallLamps, soft), SOFTENING_PIXELS);
            Vectors.add(change.samples(), 1, gentle.solve(scene, soft).samples());
            Vectors.add(change.samples(), -1, scene.samples());
            Plane sharp = enlarged(change, picture);
            Vectors.add(sharp.samples(), 1, picture.plane(c).samples());
            Vectors.add(sharp.samples(), -1, lamps.samples());
            progress.reached((double) done.incrementAndGet() / picture.channels());
            return sharp;
        }));
    }

    /** 1 on and beside a trail in any channel, fading to 0 away from it. */
    private static Plane trails(List<Plane> values, List<Plane> backgrounds) {
        Plane marks = Planes.affine(values.get(0), 0, 0);
        for (int c = 0; c < values.size(); c++) {
            Plane height = Planes.combine(values.get(c), backgrounds.get(c), (value, under) -> value - under);
            marks = Planes.combine(marks, height, (mark, high) ->
                    (float) Math.max(mark, Math.min(1, (high - FAINTEST) / (WHOLE - FAINTEST))));
        }
        Plane wider = OpenCv.apply(marks, (from, to) -> {
            Mat square = Mat.ones(5, 5, CvType.CV_8U);
            Imgproc.dilate(from, to, square);
            OpenCv.release(square);
        });
        return Planes.map(OpenCv.gaussian(wider, 2), share -> Math.min(1, 2 * share));
    }

    private static Plane enlarged(Plane plane, Picture like) {
        return OpenCv.resized(plane, like.width(), like.height(), Imgproc.INTER_LINEAR);
    }
}
