package dev.singlet.profiles.transfer;

import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.model.StopInterpolation;
import dev.singlet.profiles.model.StopMorph;
import dev.singlet.profiles.model.Stops;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Picks a profile's entry for an aperture, or makes one from its neighbours. */
public final class ApertureChoice {

    /** The error for each stop beyond the calibrated range. */
    private static final double ERROR_A_STOP_BEYOND = 0.08;

    /** The same where a lens model predicts the blur. */
    private static final double ERROR_A_STOP_PREDICTED = 0.01;

    /** Further apart than this, an entry in the middle is worth the user's time. */
    private static final double WIDE_GAP_STOPS = 2.2;

    private ApertureChoice() {}

    public static Fitting choose(LensProfile profile, Optional<Aperture> wanted) {
        List<ProfileEntry> entries = profile.entries();
        if (wanted.isEmpty()) {
            Fitting widest = new Fitting(profile.sensor(), entries.get(0));
            // Three stops pin a lens down; more would only take longer.
            widest.lens = KnownLens.of(
                    profile.sensor(),
                    IntStream.of(0, entries.size() / 2, entries.size() - 1)
                            .distinct()
                            .mapToObj(entries::get)
                            .toList(),
                    OptionalDouble.empty());
            return widest;
        }
        Aperture aperture = wanted.get();
        Optional<ProfileEntry> same = profile.entry(aperture);
        if (same.isPresent()) {
            return new Fitting(profile.sensor(), same.get());
        }
        int wider = (int) entries.stream()
                .filter(entry -> entry.aperture().compareTo(aperture) < 0)
                .count();
        return wider == 0 || wider == entries.size()
                ? beyond(profile, Math.max(0, wider - 1), aperture)
                : between(profile, entries.get(wider - 1), entries.get(wider), aperture);
    }

    /** Too small a blur leaves a photo soft, and too large a one ruins it: so the blur may shrink but never grows. */
    private static Fitting beyond(LensProfile profile, int last, Aperture aperture) {
        ProfileEntry nearest = profile.entries().get(last);
        Fitting fitting = new Fitting(profile.sensor(), nearest);
        double stops = aperture.stopsFrom(nearest.aperture());
        String outside = aperture + " is outside the calibrated range ("
                + profile.apertures().stream().map(Aperture::toString).collect(Collectors.joining(", ")) + "), so ";
        // A second stop tells what shrinks with the pupil from what does not.
        fitting.lens = KnownLens.of(
                profile.sensor(),
                profile.entries().subList(Math.max(0, last - 1), last + 1),
                OptionalDouble.of(aperture.fNumber()));
        Optional<LensModel> model =
                stops > 0 && !StopInterpolation.keepsItsShape(fitting.lens) ? fitting.lens.model() : Optional.empty();
        if (model.isPresent()) {
            fitting.psfs = model.get()
                    .field(LensState.CALIBRATED.withOpening(
                            fitting.lens.opening().orElseThrow()));
            fitting.aperture = aperture;
            fitting.note(outside + "its blur is predicted from that of " + nearest.aperture() + "; calibrating "
                    + aperture + " would give a better picture");
            fitting.doubt(ERROR_A_STOP_PREDICTED * Math.min(2, stops));
            return fitting;
        }
        if (stops > 0) {
            double scale = nearest.aperture().fNumber() / aperture.fNumber();
            PsfField psfs = fitting.psfs;
            fitting.psfs =
                    PsfFields.like(psfs, psfs.channels(), (x, y, c) -> StopMorph.scaled(psfs.at(x, y, c), scale));
            fitting.aperture = aperture;
            fitting.note(outside + "the blur of " + nearest.aperture() + " was shrunk as a guess; calibrate " + aperture
                    + ", or set " + Setting.APERTURE + " to " + nearest.aperture() + " if that was used");
        } else {
            fitting.note(outside + "only the blur of " + nearest.aperture() + " is removed; calibrate " + aperture);
        }
        fitting.doubt(ERROR_A_STOP_BEYOND * Math.min(2, Math.abs(stops)));
        return fitting;
    }

    private static Fitting between(LensProfile profile, ProfileEntry wide, ProfileEntry narrow, Aperture aperture) {
        Stops stops = new Stops(
                wide.aperture().fNumber(), aperture.fNumber(), narrow.aperture().fNumber());
        double t = stops.share();
        ProfileEntry far = t <= 0.5 ? narrow : wide;
        Fitting fitting = new Fitting(profile.sensor(), t <= 0.5 ? wide : narrow);
        fitting.lens = KnownLens.of(profile.sensor(), List.of(wide, narrow), OptionalDouble.of(aperture.fNumber()));
        StopInterpolation interpolation = StopInterpolation.between(fitting.lens);
        fitting.psfs = interpolation.psfs();
        fitting.aperture = aperture;
        fitting.measured = wide.measured().within(narrow.measured());
        fitting.simulated |= far.isSimulated();
        // Distortion belongs to the chief ray, which no iris touches. Vignetting does change with the stop.
        fitting.distortion = fitting.distortion.or(far::distortion);
        fitting.vignetting = wide.vignetting()
                .flatMap(first -> narrow.vignetting().map(second -> first.towards(second, t)))
                .or(wide::vignetting)
                .or(narrow::vignetting);

        fitting.doubt(
                Math.hypot(Math.min(t, 1 - t) * far.quality().modelError(), interpolation.error() * 4 * t * (1 - t)));
        if (stops.apart() > WIDE_GAP_STOPS) {
            fitting.note(aperture + " is interpolated between " + wide.aperture() + " and " + narrow.aperture()
                    + ", which are far apart; calibrating " + aperture + " would give a better picture");
        }
        return fitting;
    }
}
