package dev.singlet.profiles.model;

import java.util.List;
import java.util.OptionalDouble;

/**
 * The PSFs that one shot showed.
 *
 * @param fNumber where it is empty, a stopped-down shot's is searched for, and any other is taken to be wide open
 */
public record PsfShot(Kind kind, OptionalDouble fNumber, List<PsfSample> samples) {
    /** What a shot shares with the calibration. */
    public enum Kind {
        /** It is the calibration. */
        SHEET,
        /** The same focus at another aperture. */
        STOPPED_DOWN,
        /** The same sheet with the focus turned by an unknown amount; the PSFs may be centred anyhow. */
        TURNED,
        /** Each sample has a defocus of its own, and may be centred anyhow. */
        SCENE
    }

    public PsfShot {
        samples = List.copyOf(samples);
    }
}
