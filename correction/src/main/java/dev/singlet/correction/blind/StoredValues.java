package dev.singlet.correction.blind;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.blind.search.FoundKernel;
import dev.singlet.correction.blind.sparse.EdgeSchedule;
import dev.singlet.correction.blind.sparse.SparseEdges;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.solve.hyperlaplacian.HyperLaplacian;
import dev.singlet.correction.solve.uniform.TiledDeconvolution;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A blur mixes light, but a file's tone curve is only a convention: cameras add contrast, and converters write linear
 * data without saying so. Undoing a curve that was never applied turns the deblurred shadows black and ruins the
 * estimate. So a photo may be deblurred as it is stored, with the sRGB curve left on.
 */
final class StoredValues {
    /**
     * A blur of light, removed from light, leaves 0.7 to 0.9 of the total variation that it leaves when removed from
     * stored values. A blur of stored values leaves 0.93 or more.
     */
    private static final double CLEARLY_CLEANER = 0.92;

    /** With an RMS radius below this, in pixels, a blur cannot tell the two apart, and neither does harm. */
    private static final double TELLING_SPREAD = 1.6;

    /** The trials are smoother than a {@code Corrector} allows, so that they differ by ringing and not by noise. */
    private static final double TRIAL_ERROR = 0.14;

    /** A longer blur is tried on a photo reduced until it has this radius. */
    private static final double TRIAL_RADIUS = 15;

    /** From 0 to 1 a curve is interpolated in a table, which at this size errs by less than a 16-bit step. */
    private static final int TABLE_STEPS = 1 << 14;

    private StoredValues() {}

    /**
     * Whether the blur is better removed from the stored values.
     *
     * @param light the survey of the photo's light
     * @param blur is fitted to that light first, or the trial would favour the values that it was found in
     */
    static boolean fitBetter(EvidenceSurvey light, FoundKernel blur) {
        double scale = Math.min(1, TRIAL_RADIUS / Math.max(1, blur.reach()));
        Kernel kernel = blur.at(scale, (int) Math.ceil(scale * blur.reach()) + 2);
        return light.at(scale, kernel.radius(), EvidenceSurvey.ROUGH_SIDE)
                .filter(evidence -> fitBetter(
                        evidence,
                        fitted(kernel, evidence, scale),
                        light.whole().noise().meanLight()))
                .isPresent();
    }

    private static Kernel fitted(Kernel kernel, BlurEvidence evidence, double scale) {
        return scale < 1
                ? SparseEdges.refined(kernel, evidence, EdgeSchedule.at(scale))
                : SparseEdges.refined(
                        SparseEdges.refined(kernel, evidence, EdgeSchedule.FINE), evidence, EdgeSchedule.FAINTEST);
    }

    private static boolean fitBetter(BlurEvidence evidence, Kernel kernel, double meanLight) {
        if (KernelMeasures.spread(kernel) < TELLING_SPREAD || !(evidence.noise().meanLight() > 0)) {
            return false;
        }
        Plane plane = evidence.light().plane(0).copy();
        Vectors.scale(plane.samples(), (float) (meanLight / evidence.noise().meanLight()));
        Photo light = Photo.of(Picture.of(plane));
        TiledDeconvolution trial = new TiledDeconvolution(
                new LensBlur(PsfField.uniform(plane.width(), plane.height(), List.of(kernel)), TRIAL_ERROR),
                CorrectionSettings.DEFAULT.forSolver(),
                new HyperLaplacian());
        Plane usable = evidence.usable();
        double fromLight = variation(restored(trial, light, usable), usable);
        double fromStored = variation(toLight(restored(trial, of(light), usable)), usable);
        return fromLight > CLEARLY_CLEANER * fromStored;
    }

    private static Photo restored(TiledDeconvolution trial, Photo photo, Plane usable) {
        return photo.with(trial.solve(Observation.of(photo, usable), Progress.NONE));
    }

    static Photo of(Photo photo) {
        return mapped(photo, Srgb::encode);
    }

    static Photo toLight(Photo stored) {
        return mapped(stored, Srgb::decode);
    }

    private static Photo mapped(Photo photo, DoubleUnaryOperator curve) {
        float[] table = new float[TABLE_STEPS + 1];
        for (int i = 0; i < table.length; i++) {
            table[i] = (float) curve.applyAsDouble((double) i / TABLE_STEPS);
        }
        List<Plane> planes = Parallel.map(
                photo.picture().channels(), c -> photo.picture().plane(c).copy());
        int width = photo.picture().width();
        Parallel.forEach(photo.picture().height(), y -> {
            for (Plane plane : planes) {
                float[] samples = plane.samples();
                for (int i = y * width; i < (y + 1) * width; i++) {
                    float place = samples[i] * TABLE_STEPS;
                    int step = (int) place;
                    samples[i] = place >= 0 && place < TABLE_STEPS
                            ? table[step] + (place - step) * (table[step + 1] - table[step])
                            : (float) curve.applyAsDouble(samples[i]);
                }
            }
        });
        return photo.with(new Picture(planes));
    }

    private static double variation(Photo photo, Plane usable) {
        Plane plane = photo.picture().plane(0);
        double sum = 0;
        for (int y = 1; y < plane.height(); y++) {
            for (int x = 1; x < plane.width(); x++) {
                float across = plane.at(x, y) - plane.at(x - 1, y);
                float down = plane.at(x, y) - plane.at(x, y - 1);
                sum += usable.at(x, y) * Math.sqrt(across * across + down * down);
            }
        }
        return sum;
    }
}
