package dev.singlet.profiles.analysis;

import java.util.List;
import java.util.OptionalDouble;

/**
 * Why one unit's blur differs from that of a good unit of the same design.
 *
 * @param causes the likeliest first; never empty
 * @param defocusPixels in the middle of the frame, as the radius of the disc that it alone would make; positive where
 *     the sensor lies too far from the lens, so that the unit is focused too near
 * @param defocusMm the same as a distance at the sensor, where the pixels' size is known
 * @param tiltDegrees of the sensor against the good unit's
 * @param tiltDirectionDegrees towards the side of the picture that is focused nearest: 0 is right, and 90 the top
 */
public record Misalignment(
        List<Cause> causes,
        double defocusPixels,
        OptionalDouble defocusMm,
        double tiltDegrees,
        double tiltDirectionDegrees) {
    private static final List<String> SIDES =
            List.of("right", "top right", "top", "top left", "left", "bottom left", "bottom", "bottom right");

    public enum Cause {
        FOCUS,
        TILT,
        DECENTRING,
        /** None of these: another lens or aperture, say. */
        OTHER
    }

    /** The side that is focused nearest, such as "top left". */
    public String nearSide() {
        return SIDES.get(Math.floorMod(Math.round(tiltDirectionDegrees * SIDES.size() / 360), SIDES.size()));
    }
}
