package dev.singlet.profiles.reshaping;

import dev.singlet.profiles.psf.PsfField;

/** The blur at an aperture between two that were measured. */
public final class StopInterpolation {
    private StopInterpolation() {}

    /** Both fields must have the same frame and channels; their grids may differ. */
    public static PsfField between(PsfField wide, PsfField narrow, Stops stops) {
        PsfField finer = narrow.kernels().size() > wide.kernels().size() ? narrow : wide;
        return Fields.like(finer, wide.channels(), (x, y, channel) ->
                StopMorph.between(wide.at(x, y, channel), narrow.at(x, y, channel), stops));
    }
}
