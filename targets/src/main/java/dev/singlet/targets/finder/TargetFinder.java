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
    public static Optional<Sighting> find(Plane photo) {
        Reduction copy = Reduction.of(photo, (Math.max(photo.width(), photo.height()) - 1) / SEARCH_SIDE + 1);
        return pitches(copy.plane()).stream()
                .flatMap(pitch -> findAt(pitch, copy, photo).stream())
                .findFirst();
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

    private static Optional<Sighting> findAt(double pitch, Reduction copy, Plane photo) {
        Plane large = copy.plane();
        Plane picture = OpenCv.resized(
                large,
                (int) Math.round(large.width() * Dots.PITCH / pitch),
                (int) Math.round(large.height() * Dots.PITCH / pitch),
                Imgproc.INTER_AREA);
        UnaryOperator<Point> toPhoto = place -> copy.toFull(new Point(
                (place.x() + 0.5) * large.width() / picture.width() - 0.5,
                (place.y() + 0.5) * large.height() / picture.height() - 0.5));
        List<List<Node>> lattices = Lattice.among(Dots.in(picture));
        Fields fields = new Fields(picture);
        for (List<Node> nodes : lattices.subList(0, Math.min(lattices.size(), LATTICES_READ))) {
            for (double frameFields : FRAME_FIELDS) {
                Optional<Reading> reading = MarkReader.read(fields.around(nodes, frameFields));
                if (reading.isPresent()) {
                    return refine(photo, reading.get().layout(), matches(nodes, reading.get(), toPhoto));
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

    private static Optional<Sighting> refine(Plane photo, TargetLayout layout, List<Match> dots) {
        Print print = new Print(layout, 0);
        return WarpFit.of(dots, photo.width(), photo.height())
                .flatMap(rough ->
                        Registration.refine(photo, new Sighting(print, rough).bounds(), print, rough.warp()))
                .map(fit -> new Sighting(print, fit));
    }
}
