package dev.singlet.correction.solve.uniform;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded scenes, shakes and scores for the tests of deblurring. */
public final class Shaken {
    public static final double NOISE = 0.002;

    /** A scene reaches this far past its frame, so that light from outside falls in. */
    private static final int OUTSIDE = 12;

    private Shaken() {}

    /** Flat discs and slanted squares for a frame of this size. The channels share their edges. */
    public static Picture scene(int width, int height, int channels, long seed) {
        Random random = new Random(seed);
        List<Plane> planes = Stream.generate(() -> new Plane(width + 2 * OUTSIDE, height + 2 * OUTSIDE))
                .limit(channels)
                .toList();
        planes.forEach(plane -> Arrays.fill(plane.samples(), 0.3f));
        Region all = new Picture(planes).bounds();
        for (int shape = 0; shape < all.width() * all.height() / 350; shape++) {
            Region middle = new Region(random.nextInt(all.width()), random.nextInt(all.height()), 1, 1);
            int radius = 5 + random.nextInt(12);
            double light = 0.05 + 0.7 * random.nextDouble();
            double[] tints = random.doubles(channels, 0.8, 1.2).toArray();
            Region box = middle.grown(radius).within(all);
            for (int y = box.y(); y < box.bottom(); y++) {
                for (int x = box.x(); x < box.right(); x++) {
                    double dx = x - middle.x();
                    double dy = y - middle.y();
                    double distance =
                            shape % 2 == 0 ? Math.hypot(dx, dy) : Math.abs(dx + dy / 3) + Math.abs(dy - dx / 3);
                    for (int c = 0; c < channels && distance < radius; c++) {
                        planes.get(c).set(x, y, (float) (light * tints[c]));
                    }
                }
            }
        }
        return new Picture(planes);
    }

    /** The part of a scene that the camera sees. */
    public static Picture framed(Picture scene) {
        return scene.crop(scene.bounds().grown(-OUTSIDE));
    }

    /** A hook of nine pixels that no turn or mirror maps onto itself, with its light centred. */
    public static Kernel shake(double angle) {
        Plane plane = new Plane(15, 15);
        for (double t = -1; t <= 1; t += 0.01) {
            double along = 3.5 * t;
            double across = t > 0 ? 3 * t * t - 0.5 : -0.5;
            double x = 7 + along * Math.cos(angle) - across * Math.sin(angle);
            double y = 7 + along * Math.sin(angle) + across * Math.cos(angle);
            for (int row = (int) y; row <= y + 1; row++) {
                for (int column = (int) x; column <= x + 1; column++) {
                    double share = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
                    plane.set(column, row, plane.at(column, row) + (float) share);
                }
            }
        }
        return KernelShapes.trimmed(Kernel.normalised(plane));
    }

    /** The frame of a scene under one kernel, or one for each channel, summed directly and with Gaussian noise. */
    public static Picture photograph(Picture scene, double noise, Kernel... kernels) {
        Random random = new Random(7);
        Picture photo = framed(scene);
        for (int c = 0; c < photo.channels(); c++) {
            Kernel kernel = kernels[c % kernels.length];
            for (int y = 0; y < photo.height(); y++) {
                for (int x = 0; x < photo.width(); x++) {
                    double sum = noise * random.nextGaussian();
                    for (int dy = -kernel.radiusY(); dy <= kernel.radiusY(); dy++) {
                        for (int dx = -kernel.radiusX(); dx <= kernel.radiusX(); dx++) {
                            sum += kernel.at(dx, dy) * scene.plane(c).at(x + OUTSIDE - dx, y + OUTSIDE - dy);
                        }
                    }
                    photo.plane(c).set(x, y, (float) sum);
                }
            }
        }
        return photo;
    }

    /** What a solver makes of a photo under one kernel that is known exactly. */
    public static Picture solve(Tile.Solver solver, Picture photo, Kernel kernel, CorrectionSettings settings) {
        PsfField field = PsfField.uniform(photo.width(), photo.height(), Collections.nCopies(photo.channels(), kernel));
        return new TiledDeconvolution(new LensBlur(field, 0), settings.forSolver(), solver)
                .solve(Observation.of(Photo.of(photo), null), Progress.NONE);
    }

    /** Over the whole frame, edges included. */
    public static double psnr(Picture truth, Picture result) {
        double sum = 0;
        for (int c = 0; c < truth.channels(); c++) {
            float[] miss = result.plane(c).samples().clone();
            Vectors.add(miss, -1, truth.plane(c).samples());
            sum += Vectors.dot(miss, miss) / miss.length / truth.channels();
        }
        return -10 * Math.log10(sum);
    }

    /** The normalised correlation of two kernels at their best whole shift: 1 if they are the same. */
    public static double likeness(Kernel a, Kernel b) {
        int radius = Math.max(a.radius(), b.radius()) + 2;
        float[] first = KernelShapes.cropped(a, radius).plane().samples();
        double best = 0;
        for (int shift = 0; shift < 25; shift++) {
            float[] second = KernelShapes.moved(b, shift % 5 - 2, shift / 5 - 2, radius)
                    .plane()
                    .samples();
            best = Math.max(
                    best,
                    Vectors.dot(first, second) / Math.sqrt(Vectors.dot(first, first) * Vectors.dot(second, second)));
        }
        return best;
    }
}
