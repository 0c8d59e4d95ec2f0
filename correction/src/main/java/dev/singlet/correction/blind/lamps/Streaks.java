package dev.singlet.correction.blind.lamps;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.blind.estimation.SpectralFit;
import dev.singlet.correction.blind.search.FoundKernel;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Finds the trails that shake draws with small lamps. Each is a picture of the kernel, and shows it better than the
 * edges of a night scene do. A thin bright shape counts only if it stands alone, is bent, and turns up again elsewhere:
 * straight ones are as often bars and wires.
 */
public final class Streaks {
    /**
     * One trail.
     *
     * @param x where its light is centred, as a share of the frame's width
     */
    private record Streak(Kernel kernel, double x, double y) {}

    /** What is narrower than this many pixels is a trail, and the rest is its background. */
    private static final int THIN = 9;

    /** The heights above the background, in sRGB values, at which trails are traced: faint ones, and bright ones in a glow. */
    private static final double[] HEIGHTS = {0.05, 0.12, 0.3};

    /** A shorter trail cannot be told from the lamp's own shape. */
    private static final int SHORTEST = 9;

    /** A trail fills at most this many pixels for each pixel of its length. */
    private static final int FULLEST = 6;

    /** Within this many pixels of a trail's box, other thin things may have at most {@link #CLUTTER} of its energy. */
    private static final int CLEARANCE = 5;

    private static final double CLUTTER = 0.15;

    /** A lamp is at least this many times as bright as its background, in sRGB values; paint and stone are not. */
    private static final double LAMP_CONTRAST = 1.6;

    /** Two trails show the same shake from this correlation on; a turn of the camera keeps them from being equal. */
    private static final double ALIKE = 0.62;

    private static final int FEWEST = 3;

    /** A bent trail has at most this {@link KernelMeasures#solidity}. */
    private static final double BENT = 0.62;

    /** In a scene with a lower mean sRGB value, lamps outshine the edges. By day, the edges show the kernel better. */
    private static final double NIGHT = 0.35;

    /** A larger frame is searched at a smaller scale, where trails are still {@link #THIN}. */
    private static final double MOST_PIXELS = 1.5e6;

    /** Only this many of the trails are compared with each other. */
    private static final int MOST = 40;

    private final Plane values;
    private final Plane background;
    private final int bound;

    private Streaks(Plane values, int bound) {
        this.values = values;
        this.bound = bound;
        background = background(values, THIN);
    }

    /** The plane without the bright things that are narrower than this. */
    static Plane background(Plane values, int width) {
        return OpenCv.apply(OpenCv.gaussian(values, 1), (from, to) -> {
            Mat shape = Imgproc.getStructuringElement(Imgproc.MORPH_ELLIPSE, new Size(width, width));
            Imgproc.morphologyEx(from, to, Imgproc.MORPH_OPEN, shape);
            OpenCv.release(shape);
        });
    }

    /**
     * Of the largest family of trails that look alike, the one that fits the photo's spectrum best.
     *
     * @param survey of the light, with white at 1
     * @param bound the largest radius of a trail
     */
    public static Optional<FoundKernel> kernelIn(EvidenceSurvey survey, int bound) {
        double scale =
                Math.min(1, Math.sqrt(MOST_PIXELS / survey.whole().usable().samples().length));
        BlurEvidence small = survey.reduced(scale);
        Plane values = Planes.map(small.light().plane(0), Srgb::encode);
        if (values.sum() > NIGHT * values.samples().length) {
            return Optional.empty();
        }
        List<Streak> family = new Streaks(values, (int) (scale * bound)).family();
        if (family.isEmpty()) {
            return Optional.empty();
        }
        SpectralFit fit = new SpectralFit(new BlurEvidence(Picture.of(values), small.usable(), small.noise()), THIN);
        // Two trails that touch make a longer one, and a faint one loses its ends.
        int usual = family.stream()
                .mapToInt(streak -> streak.kernel().radius())
                .sorted()
                .toArray()[family.size() / 2];
        return family.stream()
                .filter(streak -> Math.abs(streak.kernel().radius() - usual) <= 1 + usual / 8)
                .map(streak -> new FoundKernel(streak.kernel(), scale, fit.score(streak.kernel()), 0, true))
                .max(Comparator.comparingDouble(FoundKernel::score));
    }

    private List<Streak> family() {
        List<Streak> all = new ArrayList<>();
        for (double height : HEIGHTS) {
            List<Streak> earlier = List.copyOf(all);
            traced(height).stream()
                    .filter(streak -> earlier.stream().noneMatch(other -> overlap(streak, other)))
                    .forEach(all::add);
        }
        List<Streak> some = all.subList(0, Math.min(MOST, all.size()));
        return some.stream()
                .map(streak -> some.stream()
                        .filter(other -> alike(streak.kernel(), other.kernel()))
                        .toList())
                .filter(family -> family.size() >= FEWEST)
                .max(Comparator.comparingInt(List::size))
                .filter(family -> family.size() > points())
                .orElse(List.of());
    }

    private boolean overlap(Streak one, Streak other) {
        return Math.hypot((one.x() - other.x()) * values.width(), (one.y() - other.y()) * values.height()) < THIN;
    }

    /** The lone bent trails that stand this high, the longest first. */
    private List<Streak> traced(double height) {
        Islands islands =
                Islands.of(Planes.combine(values, background, (value, under) -> value - under > height ? 1 : 0));
        return islands.all().stream()
                .filter(island -> island.length() >= SHORTEST && island.length() <= 2 * bound)
                .filter(island -> island.area()
                        <= FULLEST * (island.box().width() + island.box().height()))
                .flatMap(island -> cut(islands.owners(), island).stream())
                .filter(streak -> KernelMeasures.spread(streak.kernel()) >= SHORTEST / 3.0)
                .filter(streak -> KernelMeasures.solidity(streak.kernel()) <= BENT)
                .sorted(Comparator.comparingInt(streak -> -streak.kernel().radius()))
                .toList();
    }

    /** The number of lone lamps that left no trail. They refute a family: shake spares none. */
    private long points() {
        Islands islands =
                Islands.of(Planes.combine(values, background, (value, under) -> value - under > HEIGHTS[1] ? 1 : 0));
        return islands.all().stream()
                .filter(island -> island.length() > 1 && island.length() < SHORTEST)
                .flatMap(island -> cut(islands.owners(), island).stream())
                .count();
    }

    /** The island's light, if it is a lamp's and nothing else is near. */
    private Optional<Streak> cut(Plane owners, Islands.Island island) {
        Region around = island.box().grown(CLEARANCE);
        if (!around.within(Planes.bounds(values)).equals(around)) {
            return Optional.empty();
        }
        Plane near = OpenCv.gaussian(Planes.map(owners.crop(around), owner -> owner == island.label() ? 1 : 0), 1);
        int radius = Math.max(around.width(), around.height()) / 2;
        Plane light = new Plane(2 * radius + 1, 2 * radius + 1);
        double own = 0;
        double others = 0;
        double contrast = 0;
        for (int y = 0; y < around.height(); y++) {
            for (int x = 0; x < around.width(); x++) {
                float value = values.at(around.x() + x, around.y() + y);
                float under = background.at(around.x() + x, around.y() + y);
                double energy = Math.pow(value - under, 2);
                if (near.at(x, y) > 0.1) {
                    float weight = Math.max(0, Srgb.decode(value) - Srgb.decode(under));
                    light.set(
                            x + (light.width() - around.width()) / 2,
                            y + (light.height() - around.height()) / 2,
                            weight);
                    own += energy;
                    contrast += energy * (value - LAMP_CONTRAST * under);
                } else {
                    others += energy;
                }
            }
        }
        if (others > CLUTTER * own || contrast <= 0 || !(light.sum() > 0)) {
            return Optional.empty();
        }
        Kernel kernel = Kernel.normalised(light);
        return Optional.of(new Streak(
                kernel,
                (around.x() + around.width() / 2.0 + KernelMeasures.centroid(kernel, 0)) / values.width(),
                (around.y() + around.height() / 2.0 + KernelMeasures.centroid(kernel, 1)) / values.height()));
    }

    /** Compares the paths more than their weights, which clipping flattens. */
    private static boolean alike(Kernel one, Kernel other) {
        int radius = Math.max(one.radius(), other.radius());
        if (4 * Math.min(one.radius(), other.radius()) < 3 * radius) {
            return false;
        }
        Plane first = path(one, radius, radius);
        Mat wide = OpenCv.toMat(path(other, radius, radius + radius / 4));
        Plane matches =
                OpenCv.apply(first, (from, to) -> Imgproc.matchTemplate(wide, from, to, Imgproc.TM_CCOEFF_NORMED));
        OpenCv.release(wide);
        return Vectors.peak(matches.samples()) >= ALIKE;
    }

    private static Plane path(Kernel kernel, int length, int radius) {
        return OpenCv.gaussian(
                Planes.map(KernelShapes.cropped(kernel, radius).plane(), Math::sqrt), 0.5 + length / 40.0);
    }
}
