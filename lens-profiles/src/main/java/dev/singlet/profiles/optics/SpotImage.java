package dev.singlet.profiles.optics;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;

/**
 * Turns rays into a PSF: their density, spread by the Airy pattern of the aperture and summed over each pixel's area.
 * That is exact for a perfect lens and for a poor one, and somewhat pessimistic within a wavelength or so of perfect.
 */
final class SpotImage {
    /** The Airy pattern's rings are followed for this many times λN, which holds 98% of its light. */
    private static final double AIRY_REACH = 10;

    /** Stray rays beyond this share would only make the kernel larger. */
    private static final double KEPT_SHARE = 0.998;

    /** The side of the finer grid on which small PSFs are drawn before their pixels are summed. */
    private static final int FINE_SIDE = 300;

    private static final int FINEST_CELLS = 7;

    private final double pitchMm;
    private final double airyPixels;
    private final double obscured;

    /** {@code airyMm} is the wavelength times the working f-number, and {@code obscured} a share of the pupil's width. */
    SpotImage(double pitchMm, double airyMm, double obscured) {
        this.obscured = obscured;
        this.pitchMm = pitchMm;
        airyPixels = airyMm / pitchMm;
    }

    /** The radius in pixels of a kernel that holds the spot, whichever way it is turned. */
    int radiusFor(FocusedLens.Spot spot) {
        double[] distances = new double[spot.count()];
        Arrays.setAll(distances, i -> Math.hypot(spot.x()[i], spot.y()[i]));
        Arrays.sort(distances);
        double reach = distances[(int) (KEPT_SHARE * distances.length)] / pitchMm;
        return (int) Math.min(
                Limits.KERNEL_SIDE, Math.ceil(Math.hypot(reach + 2 * airyPixels, AIRY_REACH * airyPixels) + 1));
    }

    /** The spot's PSF where "away from the axis" points along this angle. */
    Kernel draw(FocusedLens.Spot spot, double angle, int radius) {
        int side = 2 * radius + 1;
        int cells = Math.max(1, Math.min(FINEST_CELLS, FINE_SIDE / side));
        int fineSide = side * cells;
        // The margin takes the diffracted light that would otherwise wrap round.
        int size = Fourier.fastSize(fineSide + (int) (AIRY_REACH * airyPixels * cells));
        float[] light = new float[size * size];
        double cos = Math.cos(angle) * cells / pitchMm;
        double sin = Math.sin(angle) * cells / pitchMm;
        for (int i = 0; i < spot.count(); i++) {
            double x = fineSide / 2.0 + spot.x()[i] * cos - spot.y()[i] * sin;
            double y = fineSide / 2.0 + spot.x()[i] * sin + spot.y()[i] * cos;
            if (x >= 0 && y >= 0 && x < fineSide && y < fineSide) {
                light[((int) y) * size + (int) x]++;
            }
        }
        diffract(light, size, airyPixels * cells);
        Plane pixels = new Plane(side, side);
        for (int y = 0; y < fineSide; y++) {
            for (int x = 0; x < fineSide; x++) {
                pixels.samples()[y / cells * side + x / cells] += light[y * size + x];
            }
        }
        return Kernel.normalised(pixels);
    }

    /** The share of an even disc that falls on each pixel. */
    static Kernel disc(double radiusPixels) {
        int reach = (int) (radiusPixels + 0.5);
        if (reach == 0) {
            return Kernel.identity();
        }
        int side = 2 * reach + 1;
        Plane pixels = new Plane(side, side);
        double middle = (side * FINEST_CELLS - 1) / 2.0;
        for (int y = 0; y < side * FINEST_CELLS; y++) {
            for (int x = 0; x < side * FINEST_CELLS; x++) {
                double inside = radiusPixels * FINEST_CELLS - Math.hypot(x - middle, y - middle);
                pixels.samples()[y / FINEST_CELLS * side + x / FINEST_CELLS] +=
                        (float) Math.max(0, Math.min(1, inside + 0.5));
            }
        }
        return Kernel.normalised(pixels);
    }

    private void diffract(float[] light, int size, double airyCells) {
        try (Fourier fourier = new Fourier(size, size)) {
            fourier.forward(light, light);
            float[] gain =
                    fourier.gain((fx, fy) -> Diffraction.mtf(Math.sqrt(fx * fx + fy * fy) * airyCells, obscured));
            for (int i = 0; i < light.length; i++) {
                light[i] *= gain[i];
            }
            fourier.inverse(light, light);
        }
    }
}
