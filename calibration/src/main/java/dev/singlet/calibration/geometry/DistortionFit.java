package dev.singlet.calibration.geometry;

import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Distortion;
import dev.singlet.targets.finder.LocatedTarget;
import dev.singlet.targets.registration.Match;
import dev.singlet.targets.registration.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A lens's radial distortion, from where it puts a flat sheet. The sheet's own slant is a homography, which keeps
 * straight lines straight; it is fitted alongside and thrown away.
 *
 * @param errorPixels how far the sheet's picture lies from the model, as a root mean square
 * @param notes why the distortion may be less accurate than usual
 */
public record DistortionFit(Distortion distortion, double errorPixels, List<String> notes) {
    private static final int HOMOGRAPHY_TERMS = 8;

    /** How large the centre's offset (in half diagonals), k1, k2 and k3 are in real lenses. */
    private static final double[] LENS_SPREADS = {0.03, 0.03, 0.2, 0.05, 0.03};

    /** A model that misses by more than this has met something other than radial distortion. */
    private static final double TOLERATED_ERROR_PIXELS = 0.3;

    /** A sheet that fills the frame is measured out to 0.9 of the way to the corners. */
    private static final double LEAST_REACH = 0.75;

    /** The distortion in the photo in which the target was found; a stopped-down one measures it best. */
    public static DistortionFit of(LocatedTarget sighting) {
        Region frame = sighting.fit().warp().frame();
        Point middle = new Point(frame.width() - 1, frame.height() - 1).times(0.5);
        double unit = Math.hypot(frame.width(), frame.height()) / 2;
        // The smooth mapping stands in for the matches themselves, since it has already outvoted the wrong ones.
        List<Point> pixels = sighting.fit().matches().stream().map(Match::pixel).toList();
        List<Point> cells =
                pixels.stream().map(sighting.fit().warp()::toPattern).toList();
        Point origin = cells.stream().reduce(Point::plus).orElseThrow().times(1.0 / cells.size());
        double scale = sighting.cellPixels() / unit;
        List<Point> sheet =
                cells.stream().map(cell -> cell.minus(origin).times(scale)).toList();
        List<Point> seen = pixels.stream()
                .map(pixel -> pixel.minus(middle).times(1 / unit))
                .toList();

        double[] spreads = new double[HOMOGRAPHY_TERMS + LENS_SPREADS.length];
        Arrays.fill(spreads, ModelFit.FREE);
        System.arraycopy(LENS_SPREADS, 0, spreads, HOMOGRAPHY_TERMS, LENS_SPREADS.length);
        ModelFit fit = ModelFit.of(terms -> misses(terms, sheet, seen), new double[spreads.length], spreads);

        double errorPixels = Math.sqrt(2) * fit.error() * unit;
        double reach = seen.stream().mapToDouble(Point::length).max().orElseThrow();
        return new DistortionFit(lens(fit.terms(), middle, unit), errorPixels, notes(errorPixels, reach));
    }

    private static Distortion lens(double[] terms, Point middle, double unit) {
        double[] lens = Arrays.copyOfRange(terms, HOMOGRAPHY_TERMS, terms.length);
        return new Distortion(
                middle.x() + unit * lens[0], middle.y() + unit * lens[1], unit, lens[2], lens[3], lens[4]);
    }

    private static double[] misses(double[] terms, List<Point> sheet, List<Point> seen) {
        Distortion lens = lens(terms, new Point(0, 0), 1);
        double[] misses = new double[2 * sheet.size()];
        for (int i = 0; i < sheet.size(); i++) {
            Point place = sheet.get(i);
            double depth = 1 + terms[6] * place.x() + terms[7] * place.y();
            double x = (terms[0] * place.x() + terms[1] * place.y() + terms[2]) / depth;
            double y = (terms[3] * place.x() + terms[4] * place.y() + terms[5]) / depth;
            misses[2 * i] = lens.distortedX(x, y) - seen.get(i).x();
            misses[2 * i + 1] = lens.distortedY(x, y) - seen.get(i).y();
        }
        return misses;
    }

    private static List<String> notes(double errorPixels, double reach) {
        List<String> notes = new ArrayList<>();
        if (errorPixels > TOLERATED_ERROR_PIXELS) {
            notes.add(String.format(
                    Locale.ROOT,
                    "the sheet seems %.1f pixels out of flat, which makes the distortion uncertain but not the blur;"
                            + " mount it on a board if you will use " + Setting.DISTORTION_CORRECTION,
                    errorPixels));
        }
        if (reach < LEAST_REACH) {
            notes.add(String.format(
                    Locale.ROOT,
                    "distortion was measured only %.0f%% of the way to the corners; fill the frame with the sheet if"
                            + " you will use " + Setting.DISTORTION_CORRECTION,
                    100 * reach));
        }
        return List.copyOf(notes);
    }
}
