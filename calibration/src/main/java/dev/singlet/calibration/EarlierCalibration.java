package dev.singlet.calibration;

import dev.singlet.imaging.run.Internal;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.model.Distances;
import dev.singlet.profiles.model.LensGeometry;
import dev.singlet.profiles.model.TwoDistances;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A profile's entry for the aperture that is being calibrated again. At another distance the two become one. */
@Internal
public record EarlierCalibration(Sensor sensor, ProfileEntry entry) {
    /** Whether its distance is known, without which no other can be told from it. */
    public boolean hasDistance() {
        return entry.isFromScenes() || entry.setting().distanceMetres().isPresent();
    }

    public boolean differsFrom(LensGeometry geometry) {
        return Distances.differ(LensGeometry.of(sensor, entry), geometry);
    }

    /** Nothing if one lens does not explain both. The verdict stays that on the new shots, but for the model. */
    public Optional<Calibration> joinedWith(Calibration added) {
        LensProfile profile = added.profile();
        ProfileEntry own = profile.entries().get(0);
        return TwoDistances.join(profile.sensor(), entry, own).map(far -> {
            ProfileEntry near = far.checksum().equals(own.checksum()) ? entry : own;
            ProfileEntry joined = far.distortion()
                    .or(near::distortion)
                    .map(far::withDistortion)
                    .orElse(far);
            joined = far.vignetting()
                    .or(near::vignetting)
                    .map(joined::withVignetting)
                    .orElse(joined);
            List<String> notes = new ArrayList<>(added.notes());
            notes.add(own.aperture() + " was already calibrated at another distance; the profile now holds the farther"
                    + " one's blur, and how it changes towards the nearer");
            return new Calibration(
                    profile.withEntries(List.of(joined)),
                    added.verdict().withModel(joined.model(), LensGeometry.of(profile.sensor(), joined)),
                    notes);
        });
    }
}
