package dev.singlet.profiles.model;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.Collections;
import java.util.Optional;

/**
 * The blur at an aperture between two that were measured.
 *
 * <p>A blur changes shape as well as size: defocus shrinks with the pupil, coma with its square, spherical aberration
 * with its cube, and where they balance, a PSF can be sharper wide open than stopped down. So the aberrations are fitted
 * to both measurements and traced at the wanted stop. A blur that keeps its shape, or that they do not explain, is only
 * rescaled.
 *
 * @param error how far the result may be off halfway between the stops, in the unit of {@link LensBlur#modelError}
 */
public record StopInterpolation(PsfField psfs, double error) {
    /** PSFs that differ by less than this at equal size have the same shape, as far as a calibration can tell. */
    private static final double SAME_SHAPE = 0.07;

    /** The error for each stop between the measurements, from simulated singlets and doublets. */
    private static final double ERROR_A_STOP = 0.01;

    private static final double UNEXPLAINED_ERROR_A_STOP = 0.05;

    /** For a lens with two measured stops and a known one between them. The result has the grid of the wide one. */
    public static StopInterpolation between(KnownLens known) {
        PsfField wide = known.stops().get(0).psfs();
        PsfField narrow = known.stops().get(1).psfs();
        double opening = known.opening().orElseThrow();
        Stops stops = new Stops(
                known.fNumberAt(1),
                known.fNumberAt(opening),
                known.stops().get(1).fNumber());
        boolean sameShape = keepsItsShape(known);
        Optional<LensModel> lens = sameShape ? Optional.empty() : known.model();
        if (lens.isPresent()) {
            return new StopInterpolation(
                    lens.get().field(LensState.CALIBRATED.withOpening(opening)), ERROR_A_STOP * stops.apart());
        }
        PsfFields.Psfs rescaled =
                (x, y, channel) -> new StopMorph(wide.at(x, y, channel), narrow.at(x, y, channel)).at(stops.share());
        return new StopInterpolation(
                PsfFields.like(wide, wide.channels(), rescaled),
                (sameShape ? ERROR_A_STOP : UNEXPLAINED_ERROR_A_STOP) * stops.apart());
    }

    /** Whether two measured stops show the blur to change only its size. */
    public static boolean keepsItsShape(KnownLens known) {
        return known.stops().size() == 2
                && unlikeness(known.stops().get(0).psfs(), known.stops().get(1).psfs()) < SAME_SHAPE;
    }

    /** The worst of each channel at five places along the diagonal. */
    private static double unlikeness(PsfField wide, PsfField narrow) {
        return Collections.max(Parallel.map(5 * wide.channels(), i -> {
            double x = (wide.width() - 1) * (i % 5) / 4.0;
            double y = (wide.height() - 1) * (i % 5) / 4.0;
            return new StopMorph(wide.at(x, y, i / 5), narrow.at(x, y, i / 5)).unlikeness();
        }));
    }
}
