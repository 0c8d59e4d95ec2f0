package dev.singlet.profiles.optics;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.text.Decimals;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** A lens set up before a subject and focused: once, wide open, a third of the way out to the frame's corner. */
final class FocusedLens {
    private static final double FOCUS_FIELD_SHARE = 1 / 3.0;
    private static final int FOCUS_RAYS = 2000;

    /** Wavelengths that stand for a band; a ray takes one, and their rings must merge even in a large blur. */
    private static final int WAVELENGTHS = 192;

    /** With more of the pupil's width obscured, too few rays are left to draw a PSF. */
    private static final double MOST_OBSCURED = 0.95;

    private final Prescription lens;
    private final List<Surface> surfaces;
    private final double nearness;
    private final double[] green;
    private final double sensorZ;

    /**
     * A subject point, by its chief ray: the green one through the middle of the iris.
     *
     * @param entry the ray's distance from the axis level with the first vertex
     */
    record Chief(double slope, double entry) {}

    /** Where the rays of one point land, in millimetres from its chief ray; x points away from the axis. */
    record Spot(float[] x, float[] y, int count) {}

    FocusedLens(Prescription lens, double distanceMm, double halfDiagonalMm) {
        requireLight(lens, lens.fullAperture());
        this.lens = lens;
        surfaces = lens.surfaces();
        nearness = 1 / distanceMm;
        green = indices(Band.GREEN.centreMicrons());
        sensorZ = bestFocus(chief(FOCUS_FIELD_SHARE * halfDiagonalMm / lens.focalLengthMm()));
        if (!(sensorZ > 0 && sensorZ < Surface.LONGEST_MM)) {
            throw new Refusal("the lens forms no picture behind its last surface; check its radii, the distance and"
                    + " the sensor's width");
        }
    }

    private FocusedLens(FocusedLens other, double sensorZ) {
        lens = other.lens;
        surfaces = other.surfaces;
        nearness = other.nearness;
        green = other.green;
        this.sensorZ = sensorZ;
    }

    /** The same lens and subject, with the sensor this much farther back: the subject then lies behind the focus. */
    FocusedLens defocused(double millimetres) {
        return new FocusedLens(this, sensorZ + millimetres);
    }

    private double[] indices(double microns) {
        return surfaces.stream()
                .mapToDouble(surface -> surface.glass().index(microns))
                .toArray();
    }

    /** The indices of each of a band's wavelengths, for {@link #spot}. */
    double[][] spectrum(Band band) {
        return IntStream.range(0, WAVELENGTHS)
                .mapToObj(i -> indices(band.quantile((i + 0.5) / WAVELENGTHS)))
                .toArray(double[][]::new);
    }

    /** The subject point whose picture lies this far from the axis. */
    Chief chiefFor(double imageMm) {
        double slope =
                solve(guess -> imageHeight(chief(guess)) - imageMm, 0, imageMm / lens.focalLengthMm() / 2 + 1e-6);
        if (Double.isNaN(slope)) {
            throw outOfField(imageMm);
        }
        return chief(slope);
    }

    static void requireLight(Prescription lens, Aperture aperture) {
        if (lens.obscuredShare(aperture.fNumber()) > MOST_OBSCURED) {
            throw new Refusal(
                    "at " + aperture + " the obscuration covers the pupil; check its size, or choose a wider stop"
                            + " for " + Setting.APERTURE);
        }
    }

    static Refusal outOfField(double imageMm) {
        return new Refusal("the lens forms no usable picture " + Decimals.significant(imageMm, 3)
                + " mm from its axis; lower " + Setting.SENSOR_WIDTH);
    }

    private Chief chief(double slope) {
        Ray ray = new Ray();
        DoubleUnaryOperator atIris = entry -> {
            ray.start(entry, 0, slope, 0);
            return ray.pass(surfaces, lens.stop() + 1, green, false) ? ray.x : Double.NaN;
        };
        return new Chief(slope, solve(atIris, 0, Surface.SHORTEST_MM));
    }

    double imageHeight(Chief chief) {
        Ray ray = new Ray();
        ray.start(chief.entry(), 0, chief.slope(), 0);
        return ray.pass(surfaces, surfaces.size(), green, false) ? ray.xAt(sensorZ) : Double.NaN;
    }

    /** How far from the axis the point lies in the subject's plane, in units that are the same for every point. */
    double subjectHeight(Chief chief) {
        return chief.slope() - chief.entry() * nearness;
    }

    /** Traces this many rays, spread evenly over the pupil and a band's spectrum; those that a rim stops are left out. */
    Spot spot(Chief chief, double fNumber, double[][] spectrum, int rays) {
        double origin = imageHeight(chief);
        float[] x = new float[rays];
        float[] y = new float[rays];
        int count = 0;
        Ray ray = new Ray();
        double pupilRadius = lens.focalLengthMm() / fNumber / 2;
        for (int i = 0; i < rays; i++) {
            if (trace(ray, chief, pupilRadius, i, spectrum[(int) (EvenSpread.spectrumShare(i) * spectrum.length)])) {
                x[count] = (float) (ray.xAt(sensorZ) - origin);
                y[count++] = (float) ray.yAt(sensorZ);
            }
        }
        return new Spot(x, y, count);
    }

    /** The f-number of the cone that reaches the sensor, which sets the diffraction: it grows as the subject nears. */
    double workingFNumber(double fNumber) {
        Ray ray = new Ray();
        double height = Surface.SHORTEST_MM;
        ray.start(height, 0, height * nearness, 0);
        ray.pass(surfaces, surfaces.size(), green, false);
        return fNumber * height / lens.focalLengthMm() / Math.abs(ray.dx);
    }

    private boolean trace(Ray ray, Chief chief, double pupilRadius, int number, double[] indices) {
        double radius = pupilRadius * EvenSpread.radius(number);
        double angle = EvenSpread.angle(number);
        double x = radius * Math.cos(angle);
        double y = radius * Math.sin(angle);
        ray.start(chief.entry() + x, y, chief.slope() + x * nearness, y * nearness);
        return ray.pass(surfaces, surfaces.size(), indices, true);
    }

    /** The plane of the least RMS spot: a ray's position is linear in z, so this is a regression on its slope. */
    private double bestFocus(Chief chief) {
        SimpleRegression across = new SimpleRegression();
        SimpleRegression down = new SimpleRegression();
        Ray ray = new Ray();
        double pupilRadius = lens.focalLengthMm() / lens.fullAperture().fNumber() / 2;
        for (int i = 0; i < FOCUS_RAYS; i++) {
            if (trace(ray, chief, pupilRadius, i, green)) {
                across.addData(ray.dx / ray.dz, ray.xAt(0));
                down.addData(ray.dy / ray.dz, ray.yAt(0));
            }
        }
        return -(across.getSumOfCrossProducts() + down.getSumOfCrossProducts())
                / (across.getXSumSquares() + down.getXSumSquares());
    }

    /** A root by the secant method, which needs no bracket; NaN if rays are lost on the way or it does not settle. */
    private static double solve(DoubleUnaryOperator function, double first, double second) {
        double before = first;
        double valueBefore = function.applyAsDouble(before);
        double guess = second;
        for (int step = 0; step < 40; step++) {
            double value = function.applyAsDouble(guess);
            if (Math.abs(value) < 1e-9) {
                return guess;
            }
            double next = guess - value * (guess - before) / (value - valueBefore);
            before = guess;
            valueBefore = value;
            guess = next;
        }
        return Double.NaN;
    }
}
