package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.KernelMeasures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The shots that a lens is fitted to, and the unknowns of the fit: the lens's terms, then what each shot or sample has
 * of its own.
 */
final class Evidence {
    /** A fit gains little from more places than this in one shot, or from more than three times as many in all. */
    private static final int PLACES_A_SHOT = 40;

    /** Rims are near the iris on the axis. In the corners they are halfway across it at f/2, and less in slow lenses. */
    private static final double USUAL_CLEARANCE = 0.12;

    private static final double USUAL_SHIFT_AT_F2 = 0.5;

    /** In pixels: the sensor's filter, and what a calibration adds. */
    private static final double USUAL_SOFTNESS = 0.25;

    /** Spreads as in {@link Term}: of a turned focus, of a scene's part from the plane in focus, and of a free centre. */
    private static final double TURNED_SPREAD = 3;

    private static final double DEPTH_SPREAD = 0.15;
    private static final double CENTRE_SPREAD = 0.3;

    /** Much of a stopped-down shot's blur is the print's and the camera's. */
    private static final double STOPPED_DOWN_WEIGHT = 0.5;

    /** An unknown that is no term of the lens, and what one unit of it adds to a place's amounts. */
    record Own(int unknown, double[] amounts) {}

    /** One sample, with all that a fit needs of it. */
    record Place(
            int shot,
            PsfShot.Kind kind,
            PsfSample sample,
            FieldPoint point,
            double opening,
            double weight,
            List<Own> own) {}

    private record HistogramKey(int place, int channel, int cells) {}

    private final LensGeometry geometry;
    private final int channels;
    private final double blur;
    private final List<Place> places = new ArrayList<>();
    private final List<Double> spreads = new ArrayList<>();
    private final Aberrations usual;
    private final Map<HistogramKey, SpotHistogram> histograms = new ConcurrentHashMap<>();

    /** The first shot is wide open and has all channels. */
    Evidence(LensGeometry geometry, List<PsfShot> shots) {
        this.geometry = geometry;
        channels = geometry.sensor().channels();
        Paraxial paraxial = Paraxial.of(geometry);
        blur = Math.max(
                1,
                spreadOut(geometry, shots.get(0).samples(), PLACES_A_SHOT).stream()
                        .mapToDouble(sample -> KernelMeasures.spread(sample.middle()))
                        .average()
                        .orElseThrow());
        usual = Aberrations.of(channels, name -> switch (name) {
            case "outer_clearance", "inner_clearance" -> USUAL_CLEARANCE;
            case "outer_shift_h1", "inner_shift_h1" ->
                USUAL_SHIFT_AT_F2 * Math.min(1, Math.pow(2 / geometry.fNumber(), 2));
            case "softness" -> USUAL_SOFTNESS;
            case "diffraction" -> geometry.diffractionPixels();
            case "slant" -> geometry.focalPixels().isPresent() ? paraxial.slant() : paraxial.slant() / 3;
            default -> 0;
        });
        usual.terms().forEach(term -> spreads.add(term.spread() * (term.movesRays() ? blur : 1)));
        for (int shot = 0; shot < shots.size(); shot++) {
            add(
                    shot,
                    shots.get(shot),
                    shot == 0 ? PLACES_A_SHOT : PLACES_A_SHOT / Math.max(2, shots.size() - 1),
                    paraxial);
        }
    }

    private void add(int number, PsfShot shot, int most, Paraxial paraxial) {
        PsfShot.Kind kind = shot.kind();
        double opening = Math.min(1, geometry.fNumber() / shot.fNumber().orElse(geometry.fNumber()));
        boolean loose = kind == PsfShot.Kind.TURNED || kind == PsfShot.Kind.SCENE;
        // The first scene's plane is the lens's own.
        int[] plane = !loose || number == 0
                ? new int[0]
                : kind == PsfShot.Kind.TURNED
                        ? new int[] {unknown(TURNED_SPREAD)}
                        : new int[] {unknown(2 * DEPTH_SPREAD), unknown(2 * DEPTH_SPREAD), unknown(2 * DEPTH_SPREAD)};
        for (PsfSample sample : spreadOut(geometry, shot.samples(), Math.max(3, most))) {
            FieldPoint point = geometry.point(sample.x(), sample.y());
            double[] defocus = paraxial.defocus(point.height());
            double[] slopes = {1, point.height() * Math.cos(point.angle()), point.height() * Math.sin(point.angle())};
            List<Own> own = new ArrayList<>();
            for (int i = 0; i < plane.length; i++) {
                double slope = slopes[i];
                own.add(new Own(
                        plane[i],
                        Arrays.stream(defocus).map(amount -> slope * amount).toArray()));
            }
            if (kind == PsfShot.Kind.SCENE) {
                own.add(new Own(unknown(DEPTH_SPREAD), defocus));
            }
            for (int axis = 0; loose && axis < 2; axis++) {
                double[] shift = new double[Slots.COUNT];
                shift[Slots.OFFSET + axis] = 1;
                own.add(new Own(unknown(CENTRE_SPREAD), shift));
            }
            double weight = sample.weight() * (kind == PsfShot.Kind.STOPPED_DOWN ? STOPPED_DOWN_WEIGHT : 1);
            places.add(new Place(number, kind, sample, point, opening, weight, own));
        }
    }

    private int unknown(double spread) {
        spreads.add(spread * blur);
        return spreads.size() - 1;
    }

    /**
     * Up to so many good samples that cover every height, in all directions, from the axis outwards. They lie near a
     * spiral that turns by the golden angle, and where that leaves the frame, near its edge at the same height.
     */
    static List<PsfSample> spreadOut(LensGeometry geometry, List<PsfSample> samples, int most) {
        List<PsfSample> left = new ArrayList<>(
                samples.stream().filter(sample -> sample.weight() > 0).toList());
        List<PsfSample> chosen = new ArrayList<>();
        for (int i = 0; i < most && !left.isEmpty(); i++) {
            double height = 0.97 * Math.pow(i / (most - 1.0), 0.8);
            double angle = i * Math.PI * (3 - Math.sqrt(5));
            PsfSample nearest = Collections.min(left, Comparator.comparingDouble(sample -> {
                FieldPoint point = geometry.point(sample.x(), sample.y());
                return 4 * Math.abs(point.height() - height)
                        + height * (1 - Math.cos(point.angle() - angle))
                        + 0.5 * (1 - sample.weight());
            }));
            left.removeIf(sample -> sample.x() == nearest.x() && sample.y() == nearest.y());
            chosen.add(nearest);
        }
        chosen.sort(Comparator.comparingDouble(
                sample -> geometry.point(sample.x(), sample.y()).height()));
        return chosen;
    }

    LensGeometry geometry() {
        return geometry;
    }

    int channels() {
        return channels;
    }

    /** The PSFs' RMS radius in pixels, on average over the field. */
    double blur() {
        return blur;
    }

    /** Shot by shot, each from the axis outwards. */
    List<Place> places() {
        return places;
    }

    /** The numbers of every so manieth place, counted from the outermost of the first shot. */
    int[] everyPlace(int stride) {
        int first = (int) places.stream().filter(place -> place.shot == 0).count();
        return IntStream.range(0, places.size())
                .filter(number -> first <= 2 * stride || (first - 1 - number) % stride == 0)
                .toArray();
    }

    /** How far outwards a channel's light lies from the middle channel's, for each unit of height. */
    double lateralColour(int channel) {
        double moments = 0;
        double squares = 0.01;
        for (int number : everyPlace(6)) {
            Place place = places.get(number);
            double[] apart = IntStream.of(0, 1)
                    .mapToDouble(axis -> KernelMeasures.centroid(place.sample.channel(channel), axis)
                            - KernelMeasures.centroid(place.sample.middle(), axis))
                    .toArray();
            moments += place.point.height()
                    * (apart[0] * Math.cos(place.point.angle()) + apart[1] * Math.sin(place.point.angle()));
            squares += place.sample.channels().size() > 1 ? place.point.height() * place.point.height() : 0;
        }
        return moments / squares;
    }

    /** What lenses have on average, with no aberration. */
    Aberrations usual() {
        return usual;
    }

    double[] spreads() {
        return spreads.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** All unknowns, with this lens and nothing of their own. */
    double[] unknowns(Aberrations lens) {
        return Arrays.copyOf(lens.values(), spreads.size());
    }

    Aberrations lens(double[] unknowns) {
        return new Aberrations(channels, Arrays.copyOf(unknowns, usual.terms().size()));
    }

    /** The largest height that was measured. */
    double reach() {
        return places.stream()
                .filter(place -> place.opening == 1)
                .mapToDouble(place -> place.point.height())
                .max()
                .orElseThrow();
    }

    SpotHistogram histogram(int number, int channel, int cells) {
        return histograms.computeIfAbsent(new HistogramKey(number, channel, cells), key -> {
            Place place = places.get(number);
            return new SpotHistogram(
                    place.sample.channel(channel),
                    place.point.angle(),
                    cells,
                    place.opening == 1 ? place.sample.light() : OptionalDouble.empty());
        });
    }
}
