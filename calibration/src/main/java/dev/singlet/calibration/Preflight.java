package dev.singlet.calibration;

import dev.singlet.imaging.run.Internal;
import dev.singlet.profiles.model.LensGeometry;

/** Hears what a calibration will be once its shots are sorted, and may refuse it before the long work. */
@Internal
@FunctionalInterface
public interface Preflight {
    Preflight NONE = (geometry, heapBytes) -> {};

    /** Refuses, or does nothing. The bytes are the most that the calibration will need; see {@link HeapNeed}. */
    void check(LensGeometry geometry, long heapBytes);
}
