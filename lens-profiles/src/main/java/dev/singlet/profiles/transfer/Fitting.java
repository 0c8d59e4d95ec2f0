package dev.singlet.profiles.transfer;

import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.FittedProfile;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.model.FrameView;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.MeasuredStop;
import dev.singlet.profiles.psf.Equipment;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PictureStyle;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** A profile on its way to a photo. Each step of the transfer changes it, and says what it cost in certainty. */
public final class Fitting {
    PsfField psfs;
    Optional<Distortion> distortion;
    Optional<Vignetting> vignetting;
    Aperture aperture;
    Region measured;
    public boolean simulated;
    LensSetting setting;
    PictureStyle style;
    KnownLens lens;
    FrameView view;
    private double modelError;
    private final List<String> notes = new ArrayList<>();

    Fitting(Sensor sensor, ProfileEntry entry) {
        psfs = entry.psfs();
        lens = KnownLens.of(
                sensor, List.of(entry), OptionalDouble.of(entry.aperture().fNumber()));
        view = FrameView.of(sensor.width(), sensor.height());
        distortion = entry.distortion();
        vignetting = entry.vignetting();
        aperture = entry.aperture();
        measured = entry.measured();
        simulated = entry.isSimulated();
        setting = entry.setting();
        style = entry.style();
        modelError = entry.quality().modelError();
    }

    /** Takes the PSFs through these steps, and with them the measured stops that a lens model carries along. */
    public void carry(Consumer<Fitting> steps, LensProfile profile) {
        PsfField before = psfs;
        steps.accept(this);
        lens = lens.on(
                lens.stops().stream()
                        .map(stop -> {
                            if (stop.psfs().equals(before)) {
                                return new MeasuredStop(stop.fNumber(), psfs);
                            }
                            Fitting other = new Fitting(
                                    profile.sensor(),
                                    profile.entry(new Aperture(stop.fNumber())).orElseThrow());
                            steps.accept(other);
                            return new MeasuredStop(stop.fNumber(), other.psfs);
                        })
                        .toList(),
                view);
    }

    /** Adds an error that is independent of those so far, in the unit of {@link LensBlur#modelError}. */
    public void doubt(double error) {
        modelError = Math.hypot(modelError, error);
    }

    public void note(String sentence) {
        notes.add(sentence);
    }

    public FittedProfile done() {
        return new FittedProfile(
                new LensBlur(psfs, modelError, new Equipment(style, Optional.of(lens))),
                distortion,
                vignetting,
                aperture,
                simulated,
                notes);
    }
}
