package dev.singlet.profiles.psf;

/**
 * The blur to remove from one photo, in that photo's own pixels and channels.
 *
 * @param modelError how far the PSFs may be off: the RMS error with which they predicted target shots that they were
 *     not fitted to, less the sensor's noise, as a share of the blurred pattern's own RMS contrast. 0 means exact.
 */
public record LensBlur(PsfField field, double modelError) {
    public LensBlur {
        if (!(modelError >= 0 && Double.isFinite(modelError))) {
            throw new IllegalArgumentException("the model error cannot be " + modelError);
        }
    }
}
