package dev.singlet.calibration.scenes;

import dev.singlet.calibration.estimation.PairSurvey;
import dev.singlet.calibration.estimation.PairView;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.targets.registration.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.opencv.imgproc.Imgproc;

/**
 * Finds what lies at another distance than most of the scenes, such as the ground at the photographer's feet. A lens
 * blurs about alike all round its axis, so such a place loses more detail, or less, than others at its radius.
 */
final class Depth {
    /** Tiles along the longer side. */
    private static final int TILES = 24;

    /** The first band is between Gaussians of this width and twice that; the next ones double it. */
    private static final double FINEST_SIGMA = 0.7;

    private static final int BANDS = 4;

    /** The finest band that keeps this share of its contrast tells most: neither all is lost in it nor nothing. */
    private static final double TELLING_CONTRAST = 0.45;

    /** In half diagonals: tiles whose radii differ by this much are compared. */
    private static final double RING_WIDTH = 0.06;

    /** A decentred lens differs from side to side, so a tile half a diagonal to the left or right counts this much. */
    private static final double FAR_SIDE = 0.3;

    /** The ground is below, so a tile in the lowest part of the upright picture counts this much. */
    private static final double LOW = 0.2;

    private static final double LOW_FROM = 0.6;

    /** A tile that keeps this much more or less of its contrast counts half: its blur is a quarter wider or narrower. */
    private static final double TOLERANCE = 0.12;

    /**
     * @param place from the frame's middle in half diagonals, upright
     * @param kept the share of its contrast in each band that the wide-open shot has
     */
    private record Tile(Point place, double weight, double[] kept) {}

    private final List<List<Tile>> pairs = new ArrayList<>();
    private int columns;
    private int rows;

    /** Takes in a working copy. */
    void add(PairView view, PairSurvey.Levelled levelled, int orientation) {
        Plane sharp = view.framed(view.sharp());
        Plane shot = Planes.combine(view.shot(), levelled.light(), (seen, light) -> seen / light);
        double side = (double) Math.max(shot.width(), shot.height()) / TILES;
        columns = (int) Math.max(1, Math.round(shot.width() / side));
        rows = (int) Math.max(1, Math.round(shot.height() / side));
        List<Plane> kept = Parallel.map(
                BANDS,
                band -> Planes.combine(
                        power(shot, band, levelled.weight()), power(sharp, band, levelled.weight()), (open, stopped) ->
                                (float) Math.sqrt(open / (stopped + Float.MIN_NORMAL))));
        Plane weights = Planes.product(tiles(levelled.texture()), tiles(view.trust()));
        double unit = Math.hypot(shot.width(), shot.height()) / 2;
        Point corner = upright(new Point(shot.width() / unit / 2, shot.height() / unit / 2), orientation);
        pairs.add(IntStream.range(0, columns * rows)
                .mapToObj(i -> {
                    int row = i / columns;
                    Point stored = new Point(
                            shot.width() * ((i % columns + 0.5) / columns - 0.5),
                            shot.height() * ((row + 0.5) / rows - 0.5));
                    Point place = upright(stored.times(1 / unit), orientation);
                    boolean low = place.y() > (2 * LOW_FROM - 1) * Math.abs(corner.y());
                    return new Tile(
                            place,
                            Math.pow(weights.samples()[i], 2) * (low ? LOW : 1),
                            kept.stream().mapToDouble(band -> band.samples()[i]).toArray());
                })
                .toList());
    }

    /** Up to a mirroring from left to right, which does not matter. */
    private static Point upright(Point stored, int orientation) {
        return switch (orientation) {
            case 3, 4 -> stored.times(-1);
            case 5, 6 -> stored.turned(Math.PI / 2);
            case 7, 8 -> stored.turned(-Math.PI / 2);
            default -> stored;
        };
    }

    private Plane power(Plane plane, int band, Plane weight) {
        Plane detail = Overview.band(plane, FINEST_SIGMA * (1 << band), FINEST_SIGMA * (2 << band));
        return tiles(Planes.product(Planes.product(detail, detail), weight));
    }

    private Plane tiles(Plane plane) {
        return OpenCv.resized(plane, columns, rows, Imgproc.INTER_AREA);
    }

    /** For each pair that was added, a map that falls from 1 to 0 where the blur is not that of the rest. */
    List<Plane> inPlane() {
        List<Tile> all = pairs.stream().flatMap(List::stream).toList();
        int band = IntStream.range(0, BANDS)
                .filter(one -> median(all, one, Tile::weight) >= TELLING_CONTRAST)
                .findFirst()
                .orElse(BANDS - 1);
        List<Tile> sorted = all.stream()
                .sorted(Comparator.comparingDouble(tile -> tile.kept()[band]))
                .toList();
        return Parallel.map(pairs.size(), pair -> {
            Plane map = new Plane(columns, rows);
            for (int i = 0; i < columns * rows; i++) {
                Tile tile = pairs.get(pair).get(i);
                double usual = median(sorted, band, other -> other.weight() * nearness(tile.place(), other.place()));
                map.samples()[i] = (float) (1 / (1 + Math.pow((tile.kept()[band] - usual) / TOLERANCE, 6)));
            }
            return map;
        });
    }

    private static double nearness(Point one, Point other) {
        double rings = (one.length() - other.length()) / RING_WIDTH;
        return Math.exp(-rings * rings / 2 + Math.log(FAR_SIDE) * Math.abs(one.x() - other.x()));
    }

    private static double median(List<Tile> tiles, int band, ToDoubleFunction<Tile> weight) {
        List<Tile> sorted = tiles.stream()
                .sorted(Comparator.comparingDouble(tile -> tile.kept()[band]))
                .toList();
        double[] weights = sorted.stream().mapToDouble(weight).toArray();
        return sorted.get(KernelMeasures.ringHolding(
                        weights, Arrays.stream(weights).sum() / 2))
                .kept()[band];
    }
}
