package dev.singlet.calibration;

import dev.singlet.profiles.LensProfile;
import java.util.List;

/**
 * The outcome of a calibration.
 *
 * @param profile of one aperture; {@code ProfileFiles.addEntries} puts it into a file
 * @param notes what the user should know about how the shots were used, one sentence each
 */
public record Calibration(LensProfile profile, Verdict verdict, List<String> notes) {
    public Calibration {
        notes = List.copyOf(notes);
    }
}
