package dev.singlet.profiles;

import dev.singlet.profiles.psf.LensBlur;

/**
 * How well an entry's PSFs predicted parts of the target shots that they were not fitted to. Both figures are RMS
 * errors as a share of the blurred pattern's own RMS contrast.
 *
 * @param heldOutResidual the whole error, the sensor's noise included
 * @param modelError the error less the noise; see {@link LensBlur#modelError}
 */
public record FitQuality(double heldOutResidual, double modelError) {
    /** For PSFs that were computed and not measured. */
    public static final FitQuality EXACT = new FitQuality(0, 0);

    public FitQuality {
        if (!(heldOutResidual >= 0 && modelError >= 0 && Double.isFinite(heldOutResidual + modelError))) {
            throw new IllegalArgumentException("errors cannot be " + heldOutResidual + " and " + modelError);
        }
    }
}
