package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import java.util.Optional;

/**
 * Finds the bands that a flickering lamp leaves in a shot. A shutter exposes one row after another, so each has a gain
 * of its own; in a file that was turned upright, each column.
 */
final class Flicker {
    /** Bands whose RMS depth is below this share of the light bend the PSFs less than noise does. */
    private static final double FAINTEST = 0.004;

    /** A wrong PSF leaves as much along the columns as along the rows. Bands have this many times the power one way. */
    private static final double ONE_WAY = 6;

    /** A line with next to no weight, this share of the mean, takes its gain from those within about so many pixels. */
    private static final float UNSEEN = 0.02f;

    private static final double BRIDGED_PIXELS = 1.5;

    /** For each line, in planes of one row: Σ weight · expected · (shot − expected), and Σ weight · expected². */
    private record Lines(Plane excess, Plane power) {
        static Lines of(int count) {
            return new Lines(new Plane(count, 1), new Plane(count, 1));
        }

        void add(int line, float weight, float expected, float shot) {
            excess.samples()[line] += weight * expected * (shot - expected);
            power.samples()[line] += weight * expected * expected;
        }

        /** The share by which each line is too bright. */
        Plane depths() {
            float unseen = Float.MIN_NORMAL + (float) (UNSEEN * power.sum() / power.width());
            Plane nearby = Planes.combine(
                    OpenCv.gaussian(excess, BRIDGED_PIXELS),
                    OpenCv.gaussian(power, BRIDGED_PIXELS),
                    (more, all) -> more / (all + unseen));
            Vectors.affine(nearby.samples(), unseen, nearby.samples(), 0);
            Vectors.add(nearby.samples(), 1, excess.samples());
            return Planes.combine(nearby, power, (more, all) -> more / (all + unseen));
        }

        double meanSquare() {
            Plane depths = depths();
            return Planes.dot(depths, depths, power) / power.sum();
        }
    }

    private Flicker() {}

    /** The factor on the expected light at every pixel, if the shot has bands. */
    static Optional<Plane> between(Plane expected, Plane shot, Plane weight) {
        Lines rows = Lines.of(shot.height());
        Lines columns = Lines.of(shot.width());
        for (int y = 0; y < shot.height(); y++) {
            for (int x = 0; x < shot.width(); x++) {
                rows.add(y, weight.at(x, y), expected.at(x, y), shot.at(x, y));
                columns.add(x, weight.at(x, y), expected.at(x, y), shot.at(x, y));
            }
        }
        boolean byRow = rows.meanSquare() > columns.meanSquare();
        Lines bands = byRow ? rows : columns;
        if (!(bands.meanSquare() > Math.max(FAINTEST * FAINTEST, ONE_WAY * (byRow ? columns : rows).meanSquare()))) {
            return Optional.empty();
        }
        float[] depths = bands.depths().samples();
        Plane gain = new Plane(shot.width(), shot.height());
        for (int y = 0; y < shot.height(); y++) {
            for (int x = 0; x < shot.width(); x++) {
                gain.set(x, y, 1 + depths[byRow ? y : x]);
            }
        }
        return Optional.of(gain);
    }
}
