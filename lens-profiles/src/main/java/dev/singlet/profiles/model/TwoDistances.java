package dev.singlet.profiles.model;

import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import java.util.List;
import java.util.Optional;

/**
 * Joins two calibrations of one aperture at different distances. The farther one's PSFs are kept, since photos are
 * nearer to those; the other shows what aiming the rays again gets wrong, and which way round near and far are.
 */
public final class TwoDistances {
    /** The rays are compared at these shares of the way to the outermost PSF. */
    private static final double[] HEIGHTS = {0.3, 0.55, 0.8};

    /** A lens that misses the second distance by this factor more than its mirror image is surely the wrong one. */
    private static final double CLEAR_RATIO = 1.5;

    private TwoDistances() {}

    /** Empty if the distances are unknown or alike, or if one lens does not explain both. The order does not matter. */
    public static Optional<ProfileEntry> join(Sensor sensor, ProfileEntry one, ProfileEntry other) {
        LensGeometry first = LensGeometry.of(sensor, one);
        LensGeometry second = LensGeometry.of(sensor, other);
        if (!Distances.differ(first, second)) {
            return Optional.empty();
        }
        if (first.magnification().orElseThrow() > second.magnification().orElseThrow()) {
            return join(sensor, other, one);
        }
        return one.model()
                .or(() -> LensFit.of(sensor, one))
                .flatMap(far -> joined(far, first, second, LensFit.sheet(other)))
                .map(one::withModel);
    }

    private static Optional<FittedLens> joined(
            FittedLens far, LensGeometry farGeometry, LensGeometry nearGeometry, PsfShot nearShot) {
        double extension = (1 + nearGeometry.magnification().orElseThrow())
                / (1 + farGeometry.magnification().orElseThrow());
        LensAtDistance lens = far.calibrated(farGeometry);
        LensAtDistance mirror = lens.with(lens.aberrations().mirrored());
        LensAtDistance aimed = lens.extended(extension).focusedLike(lens);
        return LensFit.near(aimed, nearGeometry, List.of(nearShot)).map(seen -> {
            Aberrations rays = seen.aberrations().facing(aimed.aberrations());
            double evidence = Math.log(miss(mirror, extension, rays.mirrored()) / miss(lens, extension, rays))
                    / Math.log(CLEAR_RATIO);
            double certainty = far.summary().certainty() + evidence;
            return new FittedLens(
                    (certainty < 0 ? mirror : lens).aberrations(),
                    far.summary().withCertainty(Math.abs(certainty)),
                    Optional.of(new FittedLens.SecondDistance(
                            extension, (certainty < 0 ? rays.mirrored() : rays).byName())));
        });
    }

    /** How far a lens's rays, aimed again, land from those that were seen, in pixels. */
    private static double miss(LensAtDistance lens, double extension, Aberrations seen) {
        LensAtDistance aimed = lens.extended(extension);
        Aberrations predicted = aimed.focusedLike(aimed.with(seen)).aberrations();
        double sum = Double.MIN_NORMAL;
        for (double height : HEIGHTS) {
            sum += seen.distanceTo(predicted, height * lens.reach());
        }
        return sum / HEIGHTS.length;
    }
}
