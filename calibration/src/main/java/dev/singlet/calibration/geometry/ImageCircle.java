package dev.singlet.calibration.geometry;

import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.registration.Reduction;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * The circle outside which a lens gives no light, as one made for a smaller format leaves it on the sensor.
 *
 * @param clearRadius in pixels: within it the light falls gently, and from there to the black it falls steeply
 */
public record ImageCircle(Point centre, double clearRadius) implements Pixels {
    /** The longer side of the copy that is searched: the finest detail is gone, and the rim is still a few pixels wide. */
    private static final int SIDE = 256;

    private static final int DIRECTIONS = 360;

    /** Black is below this share of the light in the middle of the frame. Ink and deep shade are brighter. */
    private static final double BLACK = 0.03;

    /** A circle that cuts off less than this share of the directions costs only the last pixels of the corners. */
    private static final double LEAST_CUT = 0.06;

    /** In half diagonals: how far most of the rim may stray from a circle, and its centre from the frame's middle. */
    private static final double ROUNDNESS = 0.012;

    private static final double MOST_OFF_CENTRE = 0.2;

    /** Dark things beside the rim move it inwards, but in fewer than this share of the directions. */
    private static final double STRAY_SHARE = 0.25;

    /** The centre is held to the frame's middle with the weight of this many points, which two short arcs need. */
    private static final double CENTRING = 0.05;

    private static final int ROUNDS = 4;

    /** Between these shares of the black's radius lies the light that the rim is compared with. */
    private static final double INNER_FROM = 0.6;

    private static final double INNER_TO = 0.7;

    /** The rim is as wide inside its half light as outside, and gets this much more for its shoulder. */
    private static final double SHOULDER = 1.2;

    private record Circle(Point centre, double radius) {
        double miss(Point point) {
            return Math.abs(point.minus(centre).length() - radius);
        }
    }

    /** Looks at one channel of any shot that has light in its middle. Nothing if the corners are lit, or not round. */
    public static Optional<ImageCircle> in(Plane light) {
        Reduction small = Reduction.of(light, Math.max(light.width(), light.height()) / SIDE);
        Plane plane = small.plane();
        Point middle = new Point(plane.width() - 1, plane.height() - 1).times(0.5);
        double unit = middle.length();
        double black = BLACK * meanBetween(plane, middle, 0, unit / 2);
        List<Point> rim = IntStream.range(0, DIRECTIONS)
                .mapToObj(i -> rimAlong(plane, middle, new Point(1, 0).turned(2 * Math.PI * i / DIRECTIONS), black))
                .flatMap(Optional::stream)
                .toList();
        if (rim.size() < LEAST_CUT * DIRECTIONS) {
            return Optional.empty();
        }
        Circle circle = through(rim, middle, ROUNDNESS * unit);
        long strays = rim.stream()
                .filter(point -> !(circle.miss(point) < ROUNDNESS * unit))
                .count();
        if (strays > STRAY_SHARE * rim.size()
                || circle.centre().minus(middle).length() > MOST_OFF_CENTRE * unit
                || !(meanBetween(plane, circle.centre(), circle.radius() + ROUNDNESS * unit, 2 * unit) < black)) {
            return Optional.empty();
        }
        return Optional.of(new ImageCircle(small.toFull(circle.centre()), small.factor() * clearRadius(plane, circle)));
    }

    /** Where the black ends that reaches in from the frame's edge; nothing if the edge is lit. */
    private static Optional<Point> rimAlong(Plane plane, Point middle, Point direction, double black) {
        double edge = Math.min(middle.x() / Math.abs(direction.x()), middle.y() / Math.abs(direction.y()));
        for (int steps = 0; steps < edge; steps++) {
            Point place = middle.plus(direction.times(edge - steps));
            if (plane.at((int) Math.round(place.x()), (int) Math.round(place.y())) > black) {
                return steps == 0 ? Optional.empty() : Optional.of(place);
            }
        }
        return Optional.empty();
    }

    /** Kåsa's fit, in which points that miss by more than the tolerance count less and less. */
    private static Circle through(List<Point> rim, Point middle, double tolerance) {
        Circle circle = new Circle(
                middle,
                new Median()
                        .evaluate(rim.stream()
                                .mapToDouble(point -> point.minus(middle).length())
                                .toArray()));
        for (int round = 0; round < ROUNDS; round++) {
            RealMatrix normal = MatrixUtils.createRealDiagonalMatrix(new double[] {CENTRING, CENTRING, 0});
            RealVector right = new ArrayRealVector(3);
            double slack = tolerance * (1 << (ROUNDS - 1 - round));
            for (Point point : rim) {
                Point place = point.minus(middle).times(1 / circle.radius());
                RealVector terms = new ArrayRealVector(new double[] {place.x(), place.y(), 1});
                double weight = 1 / (1 + Math.pow(circle.miss(point) / slack, 2));
                normal = normal.add(terms.outerProduct(terms).scalarMultiply(weight));
                right = right.add(terms.mapMultiply(weight * Math.pow(place.length(), 2)));
            }
            RealVector found =
                    new SingularValueDecomposition(normal).getSolver().solve(right);
            Point shift = new Point(found.getEntry(0), found.getEntry(1)).times(0.5);
            circle = new Circle(
                    middle.plus(shift.times(circle.radius())),
                    circle.radius() * Math.sqrt(found.getEntry(2) + Math.pow(shift.length(), 2)));
        }
        return circle;
    }

    private static double clearRadius(Plane plane, Circle black) {
        double least = INNER_TO * black.radius();
        double half = meanBetween(plane, black.centre(), INNER_FROM * black.radius(), least) / 2;
        double radius = black.radius();
        while (radius > least && !(meanBetween(plane, black.centre(), radius - 1, radius + 1) > half)) {
            radius--;
        }
        return Math.max(least, radius - SHOULDER * (black.radius() - radius) - 1);
    }

    /** NaN if no pixel lies between the radii. */
    private static double meanBetween(Plane plane, Point centre, double inner, double outer) {
        double sum = 0;
        int count = 0;
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                double squared = (x - centre.x()) * (x - centre.x()) + (y - centre.y()) * (y - centre.y());
                if (squared >= inner * inner && squared < outer * outer) {
                    sum += plane.at(x, y);
                    count++;
                }
            }
        }
        return sum / count;
    }

    /** The pixels within the clear radius. */
    @Override
    public boolean has(int x, int y) {
        return (x - centre.x()) * (x - centre.x()) + (y - centre.y()) * (y - centre.y()) < clearRadius * clearRadius;
    }

    /** A sentence for the user, about a frame of this size. */
    public String note(Region frame) {
        return String.format(
                Locale.ROOT,
                "the corners are black, since they lie outside the lens's image circle or behind a hood; the blur was"
                        + " measured %.0f%% of the way to them",
                100 * clearRadius / (Math.hypot(frame.width(), frame.height()) / 2));
    }
}
