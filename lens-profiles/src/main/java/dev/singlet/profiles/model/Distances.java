package dev.singlet.profiles.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** At which distances a photo may have been focused, as values of {@link LensState#extension}. */
public final class Distances {
    /** Ordinary photos are focused between two metres and infinity, and this lies halfway on the focusing ring. */
    private static final double ORDINARY_METRES = 4;

    /** With a long lens people stand farther off: the subject is seldom under forty times the picture's size. */
    private static final double ORDINARY_MAGNIFICATION = 0.025;

    /** A change of magnification that changes the blur noticeably. */
    private static final double NOTICEABLE = 0.015;

    /** A portrait's, and that of a sheet. */
    private static final double[] NEARER = {0.04, 0.08};

    /** With nothing known, the sheet may have stood ten focal lengths away, or the photo's subject may. */
    private static final double[] UNKNOWN = {1, 0.95, 0.9, 1.06};

    private static final int MOST = 4;

    /** Beyond these the model has nothing to say. */
    private static final double SHORTEST = 0.6;

    private static final double LONGEST = 1.25;

    private Distances() {}

    /** Whether two calibrations were made at distances that tell something of each other. */
    public static boolean differ(LensGeometry one, LensGeometry other) {
        return isTold(one)
                && isTold(other)
                && Math.abs(one.magnification().orElse(Double.NaN)
                                - other.magnification().orElse(Double.NaN))
                        > NOTICEABLE;
    }

    private static boolean isTold(LensGeometry geometry) {
        return geometry.fromScenes() || geometry.setting().distanceMetres().isPresent();
    }

    /** Whether the calibration is known to have been nearer than ordinary photos are. */
    static boolean isNear(LensGeometry geometry) {
        return geometry.magnification().orElse(0) > ordinary(geometry) + NOTICEABLE;
    }

    private static double ordinary(LensGeometry geometry) {
        return Math.min(
                ORDINARY_MAGNIFICATION,
                geometry.magnificationAt(ORDINARY_METRES).orElse(ORDINARY_MAGNIFICATION));
    }

    /** The likeliest first, given the distance that the photo's file reports, if any. */
    static double[] extensions(LensGeometry geometry, OptionalDouble photoMetres) {
        if (geometry.magnification().isEmpty()) {
            return UNKNOWN.clone();
        }
        double calibrated = geometry.magnification().getAsDouble();
        double ordinary = ordinary(geometry);
        DoubleStream guesses = isNear(geometry)
                ? DoubleStream.of(ordinary, calibrated, 0, (ordinary + calibrated) / 2)
                : DoubleStream.concat(DoubleStream.of(calibrated, 0), Arrays.stream(NEARER));
        DoubleStream told = photoMetres.stream().flatMap(metres -> geometry.magnificationAt(metres).stream());
        List<Double> extensions = new ArrayList<>();
        DoubleStream.concat(told, guesses).forEach(magnification -> {
            double extension = Math.abs(magnification - calibrated) < NOTICEABLE / 3
                    ? 1
                    : Math.max(SHORTEST, Math.min(LONGEST, (1 + magnification) / (1 + calibrated)));
            if (extensions.size() < MOST
                    && extensions.stream().allMatch(other -> Math.abs(other - extension) > NOTICEABLE / 4)) {
                extensions.add(extension);
            }
        });
        return extensions.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
