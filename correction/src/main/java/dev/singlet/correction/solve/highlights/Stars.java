package dev.singlet.correction.solve.highlights;

import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Points of light on an even background. They are hundreds of times brighter than it, so the least error of a PSF digs a
 * ring into it, and a prior on gradients does not object. Each is found in the solved picture, and its {@link StarPatch}
 * is levelled.
 */
public final class Stars {
    /** A point is this many times as bright as what lies a little way from it, on three sides of four. */
    private static final float CONTRAST = 2.5f;

    /** That way, in pixels: for fine points, and for those that a wide blur leaves larger. */
    private static final int[] APART = {6, 15};

    /** Pixels are tried at this many strides to that way. */
    private static final int STRIDES = 3;

    /** The frame is searched in squares of this side, and only in those that may show sky. */
    private static final int AREA = 96;

    /** It also lies this many times the noise above that. Fainter ones leave no ring. */
    private static final double CLEAR = 20;

    /** Two peaks are one star unless they are further apart than this, in pixels. */
    private static final int RESOLVED = 3;

    /** A peak with less than this share of another's light, within this many pixels of it, may be its ring. */
    private static final float LOBE = 0.12f;

    private static final int LOBE_REACH = 8;

    /** Only this many of the brightest are treated, which bounds the time. */
    private static final int MOST = 8000;

    /** A peak of the sum of the channels. */
    record Peak(int x, int y, float light) {
        boolean belongsTo(Peak brighter) {
            return squaredDistance(brighter.x, brighter.y) <= RESOLVED * RESOLVED || light < LOBE * brighter.light;
        }

        int squaredDistance(int otherX, int otherY) {
            return (x - otherX) * (x - otherX) + (y - otherY) * (y - otherY);
        }
    }

    private Stars() {}

    /** Takes the rings and colour fringes off the stars of the picture that was solved from this photo, in place. */
    public static void tidy(Picture sharp, Observation photo) {
        int columns = (sharp.width() + AREA - 1) / AREA;
        int rows = (sharp.height() + AREA - 1) / AREA;
        List<Peak> peaks = Parallel.map(
                        columns * rows,
                        i -> peaksIn(
                                new Region(i % columns * AREA, i / columns * AREA, AREA, AREA).within(sharp.bounds()),
                                sharp,
                                photo.noise()))
                .stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble(Peak::light).reversed())
                .toList();
        Chart chart = new Chart();
        List<Peak> stars = new ArrayList<>();
        for (int i = 0; i < peaks.size() && stars.size() < MOST; i++) {
            Peak peak = peaks.get(i);
            if (chart.near(peak, LOBE_REACH).stream().noneMatch(peak::belongsTo)) {
                chart.add(peak);
                stars.add(peak);
            }
        }
        // Every sky is read before any patch is changed, and patches share no pixel, so the order does not matter.
        List<Sky> read = Parallel.map(stars.size(), i -> Sky.round(stars.get(i), sharp, photo));
        Map<Peak, Sky> skies = new HashMap<>();
        for (int i = 0; i < stars.size(); i++) {
            if (read.get(i).even()) {
                skies.put(stars.get(i), read.get(i));
            }
        }
        Parallel.forEach(stars.size(), i -> {
            Peak star = stars.get(i);
            Sky sky = read.get(i);
            if (sky.even()) {
                List<Map.Entry<Peak, Sky>> neighbours = chart.near(star, 2 * sky.radius()).stream()
                        .filter(skies::containsKey)
                        .map(other -> Map.entry(other, skies.get(other)))
                        .toList();
                new StarPatch(star, sky, neighbours, sharp.bounds()).level(sharp, photo.picture());
            }
        });
    }

    private static List<Peak> peaksIn(Region area, Picture sharp, NoiseModel noise) {
        List<Peak> peaks = new ArrayList<>();
        if (Sky.mayLieIn(area, sharp, noise)) {
            for (int c = 0; c < sharp.channels(); c++) {
                for (int apart : APART) {
                    for (int y = area.y(); y < area.bottom(); y += apart / STRIDES) {
                        search(
                                new Region(area.x(), y, area.width(), 1),
                                apart,
                                sharp.plane(c),
                                noise.channel(c),
                                (x, row) -> peaks.add(summit(sharp, x, row)));
                    }
                }
            }
        }
        return peaks;
    }

    /** Hands on the places in a part of a row that stand out from those this far from them. */
    private static void search(
            Region part, int apart, Plane plane, NoiseModel.Channel noise, BiConsumer<Integer, Integer> found) {
        float[] light = plane.samples();
        int width = plane.width();
        int row = part.y() * width;
        int above = Math.max(0, part.y() - apart) * width;
        int below = Math.min(plane.height() - 1, part.y() + apart) * width;
        for (int x = part.x(); x < part.right(); x += apart / STRIDES) {
            float dim = light[row + x] / CONTRAST;
            if (light[above + x] < dim || light[below + x] < dim) {
                float left = light[row + Math.max(0, x - apart)];
                float right = light[row + Math.min(width - 1, x + apart)];
                float round = secondLargest(left, right, light[above + x], light[below + x]);
                if (round < dim && light[row + x] - round > CLEAR * Math.sqrt(noise.variance(round))) {
                    found.accept(x, part.y());
                }
            }
        }
    }

    private static float secondLargest(float a, float b, float c, float d) {
        return Math.max(Math.min(Math.max(a, b), Math.max(c, d)), Math.max(Math.min(a, b), Math.min(c, d)));
    }

    private static Peak summit(Picture sharp, int x, int y) {
        Peak best = at(sharp, x, y);
        for (int i = 0; i < 9; i++) {
            Peak next = at(sharp, x + i % 3 - 1, y + i / 3 - 1);
            best = next.light() > best.light() ? next : best;
        }
        return best.squaredDistance(x, y) == 0 ? best : summit(sharp, best.x(), best.y());
    }

    private static Peak at(Picture sharp, int x, int y) {
        int column = Math.max(0, Math.min(sharp.width() - 1, x));
        int row = Math.max(0, Math.min(sharp.height() - 1, y));
        float sum = 0;
        for (Plane plane : sharp.planes()) {
            sum += plane.at(column, row);
        }
        return new Peak(column, row, sum);
    }

    /** The stars, filed by the square of the frame that they lie in. */
    private static final class Chart {
        private static final int SQUARE = 2 * Sky.LARGEST_RADIUS;

        private record Square(int column, int row) {}

        private final Map<Square, List<Peak>> squares = new HashMap<>();

        void add(Peak star) {
            squares.computeIfAbsent(new Square(star.x() / SQUARE, star.y() / SQUARE), key -> new ArrayList<>())
                    .add(star);
        }

        /** The distance is at most a square's side. */
        List<Peak> near(Peak place, int distance) {
            List<Peak> near = new ArrayList<>();
            for (int i = 0; i < 9; i++) {
                Square square = new Square(place.x() / SQUARE + i % 3 - 1, place.y() / SQUARE + i / 3 - 1);
                for (Peak star : squares.getOrDefault(square, List.of())) {
                    if (star.squaredDistance(place.x(), place.y()) <= distance * distance) {
                        near.add(star);
                    }
                }
            }
            return near;
        }
    }
}
