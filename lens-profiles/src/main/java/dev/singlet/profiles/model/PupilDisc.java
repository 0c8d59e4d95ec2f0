package dev.singlet.profiles.model;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;

/** What a lens with no aberrations draws of a point out of focus: its pupil, round the chief ray. */
final class PupilDisc {
    /** The pupil's radius is crossed in at least so many samples, which resolves its soft edge. */
    private static final int SAMPLES_A_RADIUS = 12;

    private static final int SCOUTS = 256;

    private PupilDisc() {}

    /** With the defocus in the pixels wanted, and the meridional frame at this angle. */
    static Kernel of(LensAtDistance lens, FieldPoint point, double angle, double opening, double defocusPixels) {
        Pupil pupil = Pupil.open(lens.amounts(point, 0), opening);
        double[] slope = lens.paraxial().defocus(point.height());
        double even = slope[Slots.DEFOCUS] + 0.7 * opening * opening * slope[Slots.SPHERICAL];
        double alongU = defocusPixels * (even + slope[Slots.ASTIGMATISM]);
        double alongV = defocusPixels * (even - slope[Slots.ASTIGMATISM]);
        double radius = 0;
        for (int ray = 0; ray < SCOUTS; ray++) {
            double u = alongU * pupil.reach() * Rays.U[ray];
            double v = alongV * pupil.reach() * Rays.V[ray];
            radius = pupil.passes(ray) > 0 ? Math.max(radius, 1.08 * Math.sqrt(u * u + v * v)) : radius;
        }
        if (radius < 0.5) {
            return Kernel.identity();
        }
        int half = (int) Math.min(Limits.KERNEL_SIDE >> 1, radius + 0.5);
        int fine = (int) Math.ceil(SAMPLES_A_RADIUS / radius);
        Plane disc = new Plane(2 * half + 1, 2 * half + 1);
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        for (int row = 0; row < fine * disc.height(); row++) {
            double y = (row + 0.5) / fine - 0.5 - half;
            int line = row / fine * disc.width();
            for (int column = 0; column < fine * disc.width(); column++) {
                double x = (column + 0.5) / fine - 0.5 - half;
                disc.samples()[line + column / fine] +=
                        pupil.passesAt((float) ((cos * x + sin * y) / alongU), (float) ((cos * y - sin * x) / alongV));
            }
        }
        return KernelShapes.trimmed(KernelShapes.orIdentity(disc));
    }
}
