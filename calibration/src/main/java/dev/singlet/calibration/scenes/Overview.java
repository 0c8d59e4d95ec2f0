package dev.singlet.calibration.scenes;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.targets.registration.Match;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.registration.Reduction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** A shot in small: enough to tell whether another shows the same scene, where, and how much sharper. */
public final class Overview {
    /** The longer side is at most this: small enough that even a singlet's blur leaves corners to find. */
    private static final int SIDE = 720;

    /** In pixels of the overview, the band in which shots are compared. Finer detail depends on the aperture. */
    private static final double FINEST_SHAPES = 2;

    private static final double BROADEST_SHAPES = 10;

    /** In pixels of the shot, the band that tells its sharpness. Finer detail is mostly noise. */
    private static final double FINEST_DETAIL = 0.8;

    private static final double BROADEST_DETAIL = 2;

    /** Shapes correlate by 0.8 or more in two shots of a scene, and by under 0.4 where only some things are the same. */
    private static final double LEAST_CORRELATION = 0.55;

    private static final double LEAST_OVERLAP = 0.5;

    /**
     * How a second shot relates to a first.
     *
     * @param matches pixels of the first, and where the second shows the same
     * @param sharper the second's fine detail over the first's
     */
    public record Likeness(List<Match> matches, double sharper) {}

    private final Reduction shapes;
    private final Plane detail;
    private final Features features;

    /** @param light one channel of the whole shot */
    public Overview(Plane light) {
        // In the root of the light, noise is as strong in the shadows as in the highlights.
        Plane root = new Plane(light.width(), light.height());
        Vectors.root(root.samples(), light.samples());
        Reduction small = Reduction.of(root, (Math.max(light.width(), light.height()) - 1) / SIDE + 1);
        shapes = new Reduction(band(small.plane(), FINEST_SHAPES, BROADEST_SHAPES), small.factor());
        Plane fine = band(root, FINEST_DETAIL, BROADEST_DETAIL);
        detail = Reduction.of(Planes.product(fine, fine), small.factor()).plane();
        features = Features.in(small.plane());
    }

    static Plane band(Plane plane, double finest, double broadest) {
        Plane band = OpenCv.gaussian(plane, finest);
        Vectors.add(band.samples(), -1, OpenCv.gaussian(plane, broadest).samples());
        return band;
    }

    /** Nothing if the other shot, which has this one's size, shows another scene. */
    public Optional<Likeness> likenessOf(Overview other) {
        return features.homographyTo(other.features).flatMap(homography -> compared(other, homography));
    }

    private Optional<Likeness> compared(Overview other, UnaryOperator<Point> toOther) {
        Plane own = shapes.plane();
        SimpleRegression line = new SimpleRegression();
        double[] sums = new double[4];
        for (int y = 0; y < own.height(); y++) {
            for (int x = 0; x < own.width(); x++) {
                Point there = toOther.apply(new Point(x, y));
                if (there.x() >= 0 && there.y() >= 0 && there.x() <= own.width() - 1 && there.y() <= own.height() - 1) {
                    int column = (int) Math.round(there.x());
                    int row = (int) Math.round(there.y());
                    float shape = other.shapes.plane().at(column, row);
                    line.addData(own.at(x, y), shape);
                    sums[0] += detail.at(x, y);
                    sums[1] += own.at(x, y) * own.at(x, y);
                    sums[2] += other.detail.at(column, row);
                    sums[3] += shape * shape;
                }
            }
        }
        if (line.getN() < LEAST_OVERLAP * own.samples().length || !(line.getR() > LEAST_CORRELATION)) {
            return Optional.empty();
        }
        List<Match> matches = new ArrayList<>();
        for (int row = 0; row <= 4; row++) {
            for (int column = 0; column <= 4; column++) {
                Point here = new Point(own.width() * column / 4.0, own.height() * row / 4.0);
                matches.add(new Match(shapes.toFull(here), shapes.toFull(toOther.apply(here)), 1));
            }
        }
        return Optional.of(new Likeness(matches, Math.sqrt(sums[2] / sums[3] / (sums[0] / sums[1]))));
    }
}
