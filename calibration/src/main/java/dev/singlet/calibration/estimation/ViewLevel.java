package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import java.util.ArrayList;
import java.util.List;
import org.opencv.imgproc.Imgproc;

/**
 * A view at a reduced resolution, free of NaN. Its pixel i lies on the full picture's pixel factor · i.
 *
 * @param pattern less its mean; 0 where it is unknown
 * @param unknown the share of each pixel of the pattern that is unknown
 * @param clipped the share of each pixel of the shot that is clipped
 */
record ViewLevel(int factor, double patternMean, Plane pattern, Plane unknown, Plane shot, Plane clipped) {
    /**
     * A reduced shot is blurred by this much more than its pattern, in its own pixels. Otherwise a sharp core between
     * two samples would call for a kernel with negative lobes.
     */
    static final double EXTRA_BLUR = 0.6;

    /** At the rim of a reduced shot, this many pixels have been mixed with their own mirror images. */
    private static final int RIM = 2;

    /** A pixel with a larger clipped share is left out. */
    private static final float MOST_CLIPPED = 0.02f;

    /** The view halved, and halved again and again. */
    static List<ViewLevel> pyramid(ChannelView view, int halvings) {
        Halved pattern = Halved.of(view.pattern(), 0);
        Halved shot = Halved.of(view.shot(), 1);
        float[] values = pattern.values().samples();
        double mean = pattern.values().sum() / (values.length - pattern.gaps().sum());
        Vectors.add(values, (float) mean, pattern.gaps().samples());
        Vectors.affine(values, 1, values, (float) -mean);
        ViewLevel level = new ViewLevel(2, mean, pattern.values(), pattern.gaps(), shot.values(), shot.gaps());
        List<ViewLevel> levels = new ArrayList<>(List.of(level.softened()));
        while (levels.size() < halvings) {
            level = level.halved();
            levels.add(level.softened());
        }
        return levels;
    }

    private ViewLevel halved() {
        List<Plane> planes = List.of(pattern, unknown, shot, clipped);
        List<Plane> halves = Parallel.map(planes.size(), i -> OpenCv.apply(planes.get(i), Imgproc::pyrDown));
        return new ViewLevel(2 * factor, patternMean, halves.get(0), halves.get(1), halves.get(2), halves.get(3));
    }

    private ViewLevel softened() {
        return new ViewLevel(factor, patternMean, pattern, unknown, OpenCv.gaussian(shot, EXTRA_BLUR), clipped);
    }

    /** Sets to 0, in a plane of the shot's size, the pixels at which the shot is not to be believed. Returns it. */
    Plane soundPart(Plane plane) {
        for (int y = 0; y < plane.height(); y++) {
            boolean onRim = y < RIM || y >= plane.height() - RIM;
            for (int x = 0; x < plane.width(); x++) {
                if (onRim || x < RIM || x >= plane.width() - RIM || clipped.at(x, y) > MOST_CLIPPED) {
                    plane.set(x, y, 0);
                }
            }
        }
        return plane;
    }

    int margin() {
        return (pattern.width() - shot.width()) / 2;
    }
}
