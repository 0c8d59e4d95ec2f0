package dev.singlet.targets.registration;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** A sharp shot in the role of the pattern. It is resampled with a Lanczos window, which blurs it least. */
public final class SharpShot implements Pattern {
    /** How far the Lanczos window reaches, and a pixel for rounding. */
    private static final int REACH = 5;

    private final Plane shot;
    private final Map<Integer, Reduction> copies = new ConcurrentHashMap<>();

    public SharpShot(Plane shot) {
        this.shot = shot;
        copies.put(1, new Reduction(shot, 1));
    }

    @Override
    public Plane render(UnaryOperator<Point> toShot, Region region) {
        Point first = new Point(region.x(), region.y());
        double step = toShot.apply(first.plus(new Point(1, 0)))
                .minus(toShot.apply(first))
                .length();
        Reduction copy = copy((int) Math.max(1, Math.round(step)));
        // Half a pixel on, a pixel's corner is its middle.
        PixelCorners middles = new PixelCorners(corner -> toShot.apply(corner.plus(new Point(0.5, 0.5))), region);
        Plane columns = new Plane(region.width(), region.height());
        Plane rows = new Plane(region.width(), region.height());
        double[] xs = new double[region.width() + 1];
        double[] ys = new double[region.width() + 1];
        for (int y = 0; y < region.height(); y++) {
            middles.row(y, xs, ys);
            for (int x = 0; x < region.width(); x++) {
                double column = (xs[x] + 0.5) / copy.factor();
                double row = (ys[x] + 0.5) / copy.factor();
                boolean inside = column >= 0
                        && column <= copy.plane().width()
                        && row >= 0
                        && row <= copy.plane().height();
                columns.set(x, y, inside ? (float) (column - 0.5) : Float.NaN);
                rows.set(x, y, inside ? (float) (row - 0.5) : Float.NaN);
            }
        }
        return sampled(copy.plane(), columns, rows);
    }

    private Reduction copy(int factor) {
        // Not computeIfAbsent: reducing forks, and a thread that helps with it may come back here.
        Reduction known = copies.get(factor);
        Reduction copy = known != null ? known : Reduction.of(shot, factor);
        copies.put(factor, copy);
        return copy;
    }

    /** The picture at these places, NaN where they are. Only the part that they span is handed to OpenCV. */
    private static Plane sampled(Plane picture, Plane columns, Plane rows) {
        int[] across = span(columns);
        int[] down = span(rows);
        if (across[1] < across[0]) {
            return columns;
        }
        Region part = new Region(across[0], down[0], across[1] - across[0] + 1, down[1] - down[0] + 1).grown(REACH);
        Mat mapX = OpenCv.toMat(from(part.x(), columns));
        Mat mapY = OpenCv.toMat(from(part.y(), rows));
        try {
            Plane values = OpenCv.apply(
                    picture.crop(part),
                    (source, result) -> Imgproc.remap(source, result, mapX, mapY, Imgproc.INTER_LANCZOS4));
            for (int i = 0; i < values.samples().length; i++) {
                values.samples()[i] = Float.isNaN(columns.samples()[i]) ? Float.NaN : values.samples()[i];
            }
            return values;
        } finally {
            OpenCv.release(mapX, mapY);
        }
    }

    private static int[] span(Plane places) {
        int[] span = {Integer.MAX_VALUE, Integer.MIN_VALUE};
        for (float place : places.samples()) {
            if (!Float.isNaN(place)) {
                span[0] = Math.min(span[0], (int) place);
                span[1] = Math.max(span[1], (int) place);
            }
        }
        return span;
    }

    private static Plane from(int origin, Plane places) {
        Plane relative = new Plane(places.width(), places.height());
        for (int i = 0; i < relative.samples().length; i++) {
            relative.samples()[i] = Float.isNaN(places.samples()[i]) ? 0 : places.samples()[i] - origin;
        }
        return relative;
    }
}
