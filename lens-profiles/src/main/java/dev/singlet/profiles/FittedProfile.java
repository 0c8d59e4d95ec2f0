package dev.singlet.profiles;

import dev.singlet.profiles.psf.LensBlur;
import java.util.List;
import java.util.Optional;

/**
 * A profile in one photo's own pixels and channels, at its aperture.
 *
 * @param aperture the aperture that the blur stands for
 * @param simulated whether the blur comes from a prescription and not from a real lens
 * @param notes what the user should know about the fit, one sentence each
 */
public record FittedProfile(
        LensBlur blur,
        Optional<Distortion> distortion,
        Optional<Vignetting> vignetting,
        Aperture aperture,
        boolean simulated,
        List<String> notes) {
    public FittedProfile {
        notes = List.copyOf(notes);
    }
}
