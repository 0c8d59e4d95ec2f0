package dev.singlet.imaging.photo;

import dev.singlet.imaging.run.Internal;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a bare frame's file does not say about its samples.
 *
 * @param linear whether they are linear light whatever the file says; true where anything else here is given
 * @param black the count that no light gives
 * @param white the count at which the sensor clips
 */
@Internal
public record SampleLayout(boolean linear, Optional<Mosaic> mosaic, OptionalInt black, OptionalInt white) {
    /** Nothing is stated: the file speaks for itself. */
    public static final SampleLayout NONE =
            new SampleLayout(false, Optional.empty(), OptionalInt.empty(), OptionalInt.empty());

    public SampleLayout {
        linear |= mosaic.isPresent() || black.isPresent() || white.isPresent();
    }
}
