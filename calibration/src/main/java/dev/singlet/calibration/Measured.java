package dev.singlet.calibration;

import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.model.LensGeometry;
import dev.singlet.profiles.model.PsfShot;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a sheet or some scenes have given.
 *
 * @param shots those that were used
 * @param evidence what the lens model is to be fitted to, the entry's own PSFs first
 */
record Measured(
        Sensor sensor,
        ProfileEntry entry,
        SortedShots shots,
        List<Gap> gaps,
        List<Check> checks,
        List<PsfShot> evidence) {
    LensGeometry geometry() {
        return LensGeometry.of(sensor, entry);
    }

    Measured with(ProfileEntry other) {
        return new Measured(sensor, other, shots, gaps, checks, evidence);
    }

    Measured checkedBy(List<Check> further) {
        return new Measured(
                sensor,
                entry,
                shots,
                gaps,
                Stream.concat(checks.stream(), further.stream()).toList(),
                evidence);
    }
}
