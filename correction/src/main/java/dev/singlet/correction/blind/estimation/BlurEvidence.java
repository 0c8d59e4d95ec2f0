package dev.singlet.correction.blind.estimation;

import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;
import org.opencv.imgproc.Imgproc;

/**
 * The blurred light that a kernel is estimated from, at a standard contrast, so that weights hold for any exposure.
 *
 * @param usable 1 where the light is a true blur of the scene, and 0 where it is clipped, missing or between regions
 * @param noise of the light as it is here
 */
public record BlurEvidence(Picture light, Plane usable, NoiseModel.Channel noise) {
    /** A reduced pixel is usable if this share of what it covers is. */
    private static final float MOSTLY = 0.9f;

    /** One step of a pyramid, at which the kernel has this radius. */
    public record Level(double scale, int radius) {}

    /** The levels from a kernel of about {@code firstSide} pixels to the full one, each {@code ratio} times finer. */
    public static List<Level> pyramid(int radius, double ratio, double firstSide) {
        List<Level> levels = new ArrayList<>();
        for (double scale = 1; levels.isEmpty() || scale * (2 * radius + 1) >= firstSide; scale /= ratio) {
            levels.add(0, new Level(scale, (int) Math.max(1, Math.ceil(scale * radius))));
        }
        return levels;
    }

    public BlurEvidence reduced(double scale) {
        if (scale == 1) {
            return this;
        }
        int width = (int) Math.max(2, Math.round(scale * light.width()));
        int height = (int) Math.max(2, Math.round(scale * light.height()));
        Plane share = mostly(usable, new Region(0, 0, width, height));
        List<Plane> planes = light.planes().stream()
                .map(plane -> OpenCv.resized(plane, width, height, Imgproc.INTER_AREA))
                .toList();
        return reduced(new Picture(planes), share, scale * scale);
    }

    /** The same at scale 0.5, but quicker. */
    BlurEvidence halved() {
        return reduced(Pyramid.halved(light), rounded(Pyramid.halved(usable)), 0.25);
    }

    private BlurEvidence reduced(Picture small, Plane share, double area) {
        return new BlurEvidence(
                small, share, new NoiseModel.Channel(area * noise.floor(), area * noise.slope(), noise.meanLight()));
    }

    /** A plane of 0 and 1 at a smaller size. */
    static Plane mostly(Plane marks, Region size) {
        return rounded(OpenCv.resized(marks, size.width(), size.height(), Imgproc.INTER_AREA));
    }

    private static Plane rounded(Plane share) {
        for (int i = 0; i < share.samples().length; i++) {
            share.samples()[i] = share.samples()[i] >= MOSTLY ? 1 : 0;
        }
        return share;
    }

    /** The caller closes it. */
    public PeriodicGrid canvas(int radius) {
        return new PeriodicGrid(light.width(), light.height(), radius);
    }

    /** 1 where both differences of {@link PeriodicGrid#gradient} are usable. */
    public float[] usableGradients(PeriodicGrid canvas) {
        float[] here = canvas.place(usable, 0);
        float[] across = canvas.blank();
        float[] down = canvas.blank();
        canvas.shift(here, 1, 0, across);
        canvas.shift(here, 0, 1, down);
        Vectors.multiply(here, across);
        Vectors.multiply(here, down);
        return here;
    }
}
