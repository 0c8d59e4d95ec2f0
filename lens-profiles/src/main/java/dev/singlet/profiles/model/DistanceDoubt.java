package dev.singlet.profiles.model;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.profiles.analysis.BlurDifference;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * How far the PSFs that are predicted for another distance may be off. The prediction is made again with what was only
 * assumed set otherwise, and the PSFs are compared.
 */
final class DistanceDoubt {
    private static final double[] HEIGHTS = {0.25, 0.5, 0.75};
    private static final int RAYS = 12_000;

    /** Rays that fit the PSFs are still not quite the lens's, and miss about this share of the change. */
    private static final double SHARE_OF_CHANGE = 0.2;

    private static final int MOST_STATES = 64;

    private final FittedLens fitted;
    private final LensGeometry geometry;
    private final Map<LensState, Double> known = new ConcurrentHashMap<>();

    DistanceDoubt(FittedLens fitted, LensGeometry geometry) {
        this.fitted = fitted;
        this.geometry = geometry;
    }

    /** In the unit of {@link BlurDifference}, for the lens as it is predicted in a state, whose defocus does not count. */
    double at(LensAtDistance predicted, LensState state) {
        if (known.size() > MOST_STATES) {
            known.clear();
        }
        return known.computeIfAbsent(state.withDefocus(0), key -> {
            LensAtDistance calibrated = fitted.calibrated(geometry).distorted(state.distortion());
            LensAtDistance otherwise = new LensAtDistance(
                    calibrated.aberrations(), calibrated.paraxial().doubted(), calibrated.reach());
            double doubt = Math.hypot(
                    difference(predicted, fitted.at(otherwise, geometry, state.extension()), state.opening()),
                    SHARE_OF_CHANGE * difference(predicted, calibrated, state.opening()));
            if (fitted.knowsNearFromFar()) {
                return doubt;
            }
            LensAtDistance mirror =
                    fitted.at(calibrated.with(calibrated.aberrations().mirrored()), geometry, state.extension());
            double odds = (1 - fitted.summary().certainty()) / 2;
            return Math.hypot(doubt, Math.sqrt(odds) * difference(predicted, mirror, state.opening()));
        });
    }

    private static double difference(LensAtDistance one, LensAtDistance other, double opening) {
        return Arrays.stream(HEIGHTS)
                .map(height -> BlurDifference.between(psf(one, height, opening), psf(other, height, opening)))
                .average()
                .orElseThrow();
    }

    private static Kernel psf(LensAtDistance lens, double height, double opening) {
        Spot spot = lens.spot(new FieldPoint(height, 0), lens.aberrations().channels() / 2, opening, 0, 1, RAYS);
        return KernelAlgebra.trimmed(spot.psf(0, Limits.KERNEL_SIDE / 8), 0.01);
    }
}
