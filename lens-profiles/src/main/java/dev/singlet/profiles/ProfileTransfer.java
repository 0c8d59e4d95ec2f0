package dev.singlet.profiles;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.transfer.ApertureChoice;
import dev.singlet.profiles.transfer.ChannelMix;
import dev.singlet.profiles.transfer.EquipmentCheck;
import dev.singlet.profiles.transfer.Fitting;
import dev.singlet.profiles.transfer.FrameMapping;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Fits a profile to a photo: picks or interpolates the aperture, converts the channels, and maps the PSFs physically
 * onto the photo's sensor. Whatever is less certain than a measurement raises {@link LensBlur#modelError}, so that the
 * correction is more careful, and leaves a note.
 *
 * <p>Every method throws a {@link Refusal} for a photo that does not fit, or whose geometry would have to be
 * guessed. It names no file; see {@link Refusal#about}. Where the aperture is unknown the fit stands for the widest, and
 * the corrector finds the real one in the photo.
 */
public final class ProfileTransfer {
    /** No real lens is quite its prescription: focus, centring and the sensor's filters all differ. */
    private static final double ERROR_SIMULATED = 0.02;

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

    /** Fits to every photo that has this capture. */
    public static FittedProfile fit(LensProfile profile, Capture capture) {
        // These two refuse, if at all, before any PSF is unpacked.
        ChannelMix channels = new ChannelMix(profile.sensor(), capture.sensor());
        FrameMapping frame = new FrameMapping(profile.sensor(), capture);
        Fitting fitting = ApertureChoice.choose(profile, capture.aperture());
        fitting.carry(
                each -> {
                    channels.apply(each);
                    frame.apply(each);
                },
                profile);
        EquipmentCheck.apply(profile.sensor(), capture, fitting);
        if (fitting.simulated) {
            fitting.doubt(ERROR_SIMULATED);
            fitting.note("the profile is simulated from a prescription, not measured on this lens");
        }
        return fitting.done();
    }
}
