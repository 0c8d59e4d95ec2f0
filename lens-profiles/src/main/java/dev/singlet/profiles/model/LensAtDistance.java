package dev.singlet.profiles.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A lens focused at one distance, ready to be traced.
 *
 * @param reach the height in the field beyond which nothing was measured, and the lens is taken to stay as it is
 */
record LensAtDistance(Aberrations aberrations, Paraxial paraxial, double reach) {
    /** Focus is judged by the contrast at these cycles across half the diagonal: 5 to 20 a millimetre on full frame. */
    private static final double[] FOCUSING_CYCLES = {110, 220, 430};

    private static final int FOCUSING_RAYS = 400;
    private static final int FOCUSING_STEPS = 12;

    /** The σ of the sheet's tilt as people hang it, and of an element's or a mount's, in radians. */
    private static final double SHEET_TILT = 0.05;

    private static final double LENS_TILT = 0.0012;

    /** Once the extension has changed by this much, the subject is no longer the sheet. */
    private static final double ANOTHER_SUBJECT = 0.015;

    /** By {@link Slots}. */
    double[] amounts(FieldPoint point, int channel) {
        return aberrations.amounts(new FieldPoint(Math.min(reach, point.height()), point.angle()), channel);
    }

    /** In a picture that is turned and magnified against the calibrated frame. */
    Spot spot(FieldPoint point, int channel, double opening, double turn, double scale, int rays) {
        return new Spot(
                amounts(point, channel), paraxial.defocus(point.height()), opening, point.angle() + turn, scale, rays);
    }

    /** The further defocus that gives the most contrast wide open, on average over these heights. */
    double bestFocus(double... heights) {
        List<Spot> spots = Arrays.stream(heights)
                .mapToObj(height -> spot(new FieldPoint(height, 0), aberrations.channels() / 2, 1, 0, 1, FOCUSING_RAYS))
                .toList();
        // The best focus lies among those of the pupil's zones.
        double reachPixels = 1
                + DoubleStream.of(0, 0.5, 0.8)
                        .map(zone -> Math.abs(aberrations.sagittalFocus(0, zone)))
                        .max()
                        .orElseThrow();
        double best = 0;
        for (double step = reachPixels / FOCUSING_STEPS, steps = FOCUSING_STEPS; step > 0.01; step /= 3, steps = 2) {
            double centre = best;
            double most = -1;
            for (int i = (int) -steps; i <= steps; i++) {
                double contrast = contrast(spots, centre + i * step);
                if (contrast > most) {
                    most = contrast;
                    best = centre + i * step;
                }
            }
        }
        return best;
    }

    private double contrast(List<Spot> spots, double defocus) {
        double sum = 0;
        for (Spot spot : spots) {
            for (double cycles : FOCUSING_CYCLES) {
                sum += spot.contrast(defocus, cycles / paraxial.unit());
            }
        }
        return sum;
    }

    /** With the sensor moved by so many pixels of defocus. */
    LensAtDistance defocused(double pixels) {
        // The obliquity grows nearly as the square of the height.
        double[] axis = paraxial.defocus(0);
        double[] field = paraxial.defocus(0.8);
        return with(aberrations
                .plus("n2m0h0", pixels * axis[Slots.DEFOCUS])
                .plus("n4m0h0", pixels * axis[Slots.SPHERICAL])
                .plus("n2m0h2", pixels * (field[Slots.DEFOCUS] - axis[Slots.DEFOCUS]) / 0.64)
                .plus("n2m2h2", pixels * field[Slots.ASTIGMATISM] / 0.64)
                .plus("n3m1h1", pixels * field[Slots.COMA] / 0.8));
    }

    LensAtDistance with(Aberrations other) {
        return new LensAtDistance(other, paraxial, reach);
    }

    /** See {@link LensState#distortion}. */
    LensAtDistance distorted(double more) {
        return new LensAtDistance(aberrations, paraxial.distorted(more), reach);
    }

    /** At the paraxial focus of another distance. */
    LensAtDistance extended(double extension) {
        return new LensAtDistance(
                Refocusing.of(aberrations, paraxial, extension, reach), paraxial.extended(extension), reach);
    }

    /**
     * Focused by the same taste as another, and missed by as much. Tastes run from the crispest core to the smallest
     * spot, and with spherical aberration those lie well apart.
     */
    LensAtDistance focusedLike(LensAtDistance other) {
        double crispest = other.bestFocus(0);
        double smallest = other.smallestSpot();
        double taste = crispest == smallest ? 0 : Math.max(0, Math.min(1, crispest / (crispest - smallest)));
        return defocused((1 - taste) * (bestFocus(0) - crispest) + taste * (smallestSpot() - smallest));
    }

    private double smallestSpot() {
        return spot(FieldPoint.AXIS, aberrations.channels() / 2, 1, 0, 1, FOCUSING_RAYS)
                .smallestAt();
    }

    /**
     * Without the part of the tilt that was probably the sheet's. The nearer a sheet stands, the more its tilt shows;
     * but what only an absurdly crooked sheet would give is the lens's own.
     */
    LensAtDistance withoutSheetTilt(double extension) {
        double tilt = Math.hypot(aberrations.get("n2m0h1t1"), aberrations.get("n2m0h1t1i"))
                / paraxial.unit()
                / paraxial.aperture();
        double sheet = SHEET_TILT * paraxial.magnification();
        double lens = LENS_TILT * LENS_TILT + Math.pow(Math.max(0, tilt - 1.5 * sheet), 2);
        double share = sheet * sheet / (sheet * sheet + lens) * Math.min(1, Math.abs(extension - 1) / ANOTHER_SUBJECT);
        return with(aberrations.times(term -> term.isTilt() ? 1 - share : 1));
    }
}
