package dev.singlet.profiles.optics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A surface and what follows it, in millimetres.
 *
 * @param curvature 1 / radius: positive where the centre of curvature lies towards the sensor, 0 for a flat
 * @param thickness along the axis to the next surface
 * @param glass what lies behind the surface
 */
record Surface(double curvature, double thickness, Glass glass, Opening opening, Asphere asphere, boolean mirror) {
    /** No length in a camera lens comes near a kilometre, or goes below a micron. */
    static final double LONGEST_MM = 1e6;

    static final double SHORTEST_MM = 1e-3;

    /** As a prescription lists it, with {@link Glass#MIRROR} for the glass of a mirror. */
    Surface(double curvature, double thickness, Glass glass, Opening opening, Asphere asphere) {
        this(curvature, thickness, glass, opening, asphere, glass.equals(Glass.MIRROR));
    }

    /**
     * The lens with all that follows a mirror turned round, so that light always runs forwards. As listed, lengths
     * change their sign at each mirror. Behind a mirror lies the material that was before it.
     */
    static List<Surface> unfolded(List<Surface> listed) {
        List<Surface> surfaces = new ArrayList<>();
        int direction = 1;
        Glass medium = Glass.AIR;
        for (Surface surface : listed) {
            int before = direction;
            direction = surface.mirror ? -direction : direction;
            medium = surface.mirror ? medium : surface.glass;
            surfaces.add(new Surface(
                    before * surface.curvature,
                    direction * surface.thickness,
                    medium,
                    surface.opening,
                    new Asphere(
                            surface.asphere.conic(),
                            Arrays.stream(surface.asphere.even())
                                    .map(term -> before * term)
                                    .toArray()),
                    surface.mirror));
        }
        return List.copyOf(surfaces);
    }
}
