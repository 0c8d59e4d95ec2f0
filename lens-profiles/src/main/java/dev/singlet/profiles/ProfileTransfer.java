package dev.singlet.profiles;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.psf.LensBlur;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Fits a profile to a photo. */
public final class ProfileTransfer {
    private ProfileTransfer() {}

    /** Fits by what the photo's metadata says. */
    public static FittedProfile fit(LensProfile profile, Photo photo) {
        return fit(profile, photo, Optional.empty(), OptionalDouble.empty());
    }

    /** Fits with an aperture or a sensor width that overrules the metadata. */
    public static FittedProfile fit(
            LensProfile profile, Photo photo, Optional<Aperture> aperture, OptionalDouble sensorWidthMm) {
        return fit(profile, Capture.of(photo, aperture, sensorWidthMm));
    }

    /** Fits to a capture. */
    public static FittedProfile fit(LensProfile profile, Capture capture) {
        if (!profile.sensor().bounds().equals(capture.sensor().bounds())
                || profile.sensor().channels() != capture.sensor().channels()) {
            throw new Refusal("it has " + capture.sensor().describe() + ", the profile " + profile.sensor().describe());
        }
        ProfileEntry entry = capture.aperture().flatMap(profile::entry).orElse(profile.entries().get(0));
        return new FittedProfile(
                new LensBlur(entry.psfs(), entry.quality().modelError()),
                entry.distortion(),
                entry.vignetting(),
                entry.aperture(),
                entry.isSimulated(),
                List.of());
    }
}
