package dev.singlet.correction.solve.highlights;

import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.Infill;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.blur.LayeredField;
import java.util.Optional;
import java.util.function.Function;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * The light behind a photo's clipped pixels, at the coarsest scale.
 *
 * <p>The main solver raises a clipped area too slowly, and rings meanwhile. A mild highlight only needs a good start.
 * Round a strong one no PSF is exact enough, so it is taken out of the photo as {@link Glare} and put back afterwards.
 */
public final class Lamps {
    /** In multiples of the clipping level: highlights up to the first are mild, and from the second on strong. */
    private static final float MILD = 3;

    private static final float STRONG = 6;

    /** A highlight is judged by its peak within this many pixels, so that its rim goes with it. */
    private static final int PEAK_REACH = 5;

    /** A window's outer pixels are left unfitted, and neighbouring windows are cross-faded over twice as many. */
    private static final int RIM = 4;

    /** The σ in pixels that evens out the fitted light, which is ragged from pixel to pixel. */
    private static final double DESPECKLE = 0.7;

    private final FieldBlur blur;
    private final Picture mild;
    private final Optional<Picture> strong;

    private Lamps(FieldBlur blur, Picture mild, Optional<Picture> strong) {
        this.blur = blur;
        this.mild = mild;
        this.strong = strong;
    }

    public static Lamps behind(Samples samples, FieldBlur blur, Progress progress) {
        Picture light = fit(samples, blur.layers(), progress);
        float[] share = strongShare(light);
        Picture strong = new Picture(Parallel.map(light.channels(), c -> {
            Plane part = light.plane(c).copy();
            Vectors.multiply(part.samples(), share);
            Vectors.add(light.plane(c).samples(), -1, part.samples());
            return part;
        }));
        return new Lamps(blur, light, Optional.of(strong).filter(part -> Vectors.peak(share) > 0));
    }

    private static Picture fit(Samples samples, LayeredField field, Progress progress) {
        Tiling tiling = field.radius() > 12 ? new Tiling(128, 28) : new Tiling(64, 12);
        Function<Region, Optional<float[][]>> solver = window -> {
            Samples.Clipped clipped = samples.clipped(window.grown(RIM - tiling.margin()));
            return clipped.share() > 0
                    ? Optional.of(
                            new LampFit(samples, window, window.grown(-RIM)).solve(field, clipped.x(), clipped.y()))
                    : Optional.empty();
        };
        return tiling.assembled(samples.light().bounds(), field.grid().channels(), RIM, solver, progress);
    }

    private static float[] strongShare(Picture light) {
        Plane mean = new Plane(light.width(), light.height());
        light.planes().forEach(plane -> Vectors.add(mean.samples(), 1f / light.channels(), plane.samples()));
        Plane peak = OpenCv.apply(OpenCv.gaussian(mean, DESPECKLE), (source, result) -> {
            Mat disc = Imgproc.getStructuringElement(
                    Imgproc.MORPH_ELLIPSE, new Size(2 * PEAK_REACH + 1, 2 * PEAK_REACH + 1));
            Imgproc.dilate(source, result, disc);
            OpenCv.release(disc);
        });
        float[] share = OpenCv.gaussian(peak, 2).samples();
        for (int i = 0; i < share.length; i++) {
            share[i] = Math.max(0, Math.min(1, (share[i] - MILD) / (STRONG - MILD)));
        }
        return share;
    }

    /** The strong highlights of this scale's photo. */
    public Optional<Glare> glare(Picture photo) {
        return strong.map(lamps -> new Glare(lamps, glow(lamps), photo));
    }

    /** Where the solver starts: the samples, which are free of glare, with their mild highlights made sharp and bright. */
    public Picture start(Samples samples) {
        Picture glow = glow(mild);
        return new Picture(Parallel.map(mild.channels(), c -> {
            Plane start = samples.light().plane(c).copy();
            Vectors.add(start.samples(), -1, glow.plane(c).samples());
            Plane unclipped = new Plane(start.width(), start.height());
            byte[] trust = samples.trust().get(c);
            for (int i = 0; i < trust.length; i++) {
                unclipped.samples()[i] = trust[i] < 0 ? 0 : 1;
            }
            float[] continued = Infill.filled(start, unclipped).samples();
            float[] lamps = OpenCv.gaussian(mild.plane(c), DESPECKLE).samples();
            for (int i = 0; i < trust.length; i++) {
                start.samples()[i] = Math.max(start.samples()[i], continued[i]) + lamps[i];
            }
            return start;
        }));
    }

    private Picture glow(Picture lamps) {
        Region extent = lamps.bounds().grown(blur.margin());
        return blur.apply(new Picture(lamps.planes().stream()
                .map(plane -> new Plane(
                        extent.width(),
                        extent.height(),
                        plane.window(extent.x(), extent.y(), extent.width(), extent.height())))
                .toList()));
    }
}
