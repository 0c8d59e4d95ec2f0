package dev.singlet.targets.finder;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.finder.Lattice.Node;
import dev.singlet.targets.finder.MarkReader.Reading;
import dev.singlet.targets.registration.Match;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.registration.Reduction;
import dev.singlet.targets.registration.Registration;
import dev.singlet.targets.registration.WarpFit;
import dev.singlet.targets.sheet.TargetLayout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.opencv.imgproc.Imgproc;

/**
 * Finds a target in a photo: the dots on a reduced copy, the lattice that they form, the marks round them, and last
 * the known noise at full size.
 */
public final class TargetFinder {
    /** The search runs on a copy at most this wide, where the finest grid still has its patches 24 pixels apart. */
    private static final int SEARCH_SIDE = 3072;

    private static final double SMALLEST_PITCH_PIXELS = 24;

    /** Dots are still found at a pitch that is off by the root of this. */
    private static final double PITCH_RATIO = 1.3;

    /** The usual sheet has this many patches along the frame; the search starts there. */
    private static final int USUAL_COLUMNS = 12;

    /** Where no dots are found, frames are looked for at the likeliest pitches: 7 to 20 patches along the frame. */
    private static final int PITCHES_UNDER_HEAVY_BLUR = 4;

    /** Lattices read at each pitch, largest first. */
    private static final int LATTICES_READ = 2;

    /** Widths of frame, in fields, at which the marks are read; one of them is within a fifth of a field of any. */
    private static final double[] FRAME_FIELDS = {0.45, 1.1, 1.8, 2.6};

    private TargetFinder() {}

    /**
     * The target in one channel of a photo, in linear light. It may hang any way up or be mirrored, and six whole
     * patches are enough. Under a lopsided blur the mapping follows the blur's bright core.
     *
     * @throws dev.singlet.imaging.run.Refusal if the target comes from a later version of Singlet
     */
    public static Optional<LocatedTarget> find(Plane photo) {
        Reduction copy = Reduction.of(photo, (Math.max(photo.width(), photo.height()) - 1) / SEARCH_SIDE + 1);
        List<Double> pitches = pitches(copy.plane());
        return pitches.stream()
                .flatMap(pitch -> findAt(pitch, Dots::in, copy, photo).stream())
                .findFirst()
                .or(() -> pitches.stream()
                        .limit(PITCHES_UNDER_HEAVY_BLUR)
                        .flatMap(pitch -> findAt(pitch, FrameWaves::in, copy, photo).stream())
                        .findFirst());
    }

    /**
     * The target in a photo that was taken from where another was, give or take a fiftieth of the frame. This needs
     * no marks, so it is quicker than {@link #find} and sees through far more blur.
     */
    public static Optional<LocatedTarget> follow(Plane photo, LocatedTarget earlier) {
        return refine(photo, earlier).filter(sighting -> marksAgree(photo, sighting));
    }

    private static Optional<LocatedTarget> refine(Plane photo, LocatedTarget rough) {
        return Registration.refine(
                        photo, rough.bounds(), rough.print(), rough.fit().warp())
                .map(fit -> new LocatedTarget(rough.print(), fit));
    }

    /** Frames and dots match just as well on a sheet that is upside down or a patch off; the marks do not. */
    private static boolean marksAgree(Plane photo, LocatedTarget sighting) {
        TargetLayout layout = sighting.layout();
        Reduction copy = Reduction.of(photo, (int) (layout.pitchCells() * sighting.cellPixels() / Dots.PITCH));
        List<Node> nodes = new ArrayList<>();
        for (Patch patch : sighting.patches()) {
            Point dot = sighting.toSheet(patch.centre());
            Point half = new Point(layout.pitchCells() / 2.0, 0);
            Point down = half.turned(Math.PI / 2);
            Point alongI = sighting.toPixel(dot.plus(half)).minus(sighting.toPixel(dot.minus(half)));
            Point alongJ = sighting.toPixel(dot.plus(down)).minus(sighting.toPixel(dot.minus(down)));
            double shrink = 1.0 / copy.factor();
            nodes.add(new Node(
                    patch.column(),
                    patch.row(),
                    copy.toReduced(patch.centre()),
                    alongI.times(shrink),
                    alongJ.times(shrink)));
        }
        double frameFields = (double) layout.frameCells() / layout.fieldCells();
        return MarkReader.agree(new MarkFields(copy.plane()).around(nodes, frameFields), layout);
    }

    /** The distances between patches to try, likeliest first. */
    private static List<Double> pitches(Plane copy) {
        double longer = Math.max(copy.width(), copy.height());
        double smallest = Math.max(SMALLEST_PITCH_PIXELS, longer / (TargetLayout.MAX_PATCHES * PITCH_RATIO));
        List<Double> pitches = new ArrayList<>();
        for (double pitch = Math.min(copy.width(), copy.height()) / 2.0; pitch >= smallest; pitch /= PITCH_RATIO) {
            pitches.add(pitch);
        }
        pitches.sort(Comparator.comparingDouble(pitch -> Math.abs(Math.log(pitch * USUAL_COLUMNS / longer))));
        return pitches;
    }

    private static Optional<LocatedTarget> findAt(
            double pitch, UnaryOperator<Plane> middles, Reduction copy, Plane photo) {
        Plane large = copy.plane();
        Plane picture = OpenCv.resized(
                large,
                (int) Math.round(large.width() * Dots.PITCH / pitch),
                (int) Math.round(large.height() * Dots.PITCH / pitch),
                Imgproc.INTER_AREA);
        UnaryOperator<Point> toPhoto = place -> copy.toFull(new Point(
                (place.x() + 0.5) * large.width() / picture.width() - 0.5,
                (place.y() + 0.5) * large.height() / picture.height() - 0.5));
        List<List<Node>> lattices = Lattice.among(Dots.peaks(middles.apply(Dots.contrast(picture))));
        MarkFields fields = new MarkFields(picture);
        for (List<Node> nodes : lattices.subList(0, Math.min(lattices.size(), LATTICES_READ))) {
            for (double frameFields : FRAME_FIELDS) {
                Optional<Reading> reading = MarkReader.read(fields.around(nodes, frameFields));
                if (reading.isPresent()) {
                    Print print = new Print(reading.get().layout(), 0);
                    return WarpFit.of(matches(nodes, reading.get(), toPhoto), photo.width(), photo.height())
                            .flatMap(rough -> refine(photo, new LocatedTarget(print, rough)));
                }
            }
        }
        return Optional.empty();
    }

    private static List<Match> matches(List<Node> nodes, Reading reading, UnaryOperator<Point> toPhoto) {
        TargetLayout layout = reading.layout();
        List<Match> matches = new ArrayList<>();
        for (Node node : nodes) {
            int column = reading.placing().column(node.i(), node.j());
            int row = reading.placing().row(node.i(), node.j());
            if (column >= 0 && column < layout.columns() && row >= 0 && row < layout.rows()) {
                Region patch = layout.patch(column, row);
                Point dot = new Point(patch.x() + patch.width() / 2.0, patch.y() + patch.height() / 2.0);
                matches.add(new Match(toPhoto.apply(node.place()), dot, 1));
            }
        }
        return matches;
    }
}
