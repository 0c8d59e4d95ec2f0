package dev.singlet.profiles;

import dev.singlet.imaging.picture.Region;
import java.util.OptionalDouble;

/**
 * What became of one patch of the target.
 *
 * @param region where the patch lay in the frame
 * @param residual its own error, in the unit of {@link FitQuality#heldOutResidual}; empty if it was never fitted
 */
public record PatchRecord(Region region, Fate fate, OptionalDouble residual) {
    /** A patch is used, or dropped for one of the other reasons and filled in from its neighbours. */
    public enum Fate {
        USED,
        /** Overexposed. */
        CLIPPED,
        /** Something stood in front of it, or it did not show the pattern. */
        COVERED,
        /** Its PSF disagreed with its neighbours'. */
        OUTLIER,
        /** Too little of it lay in the frame. */
        OUTSIDE
    }

    public PatchRecord {
        if (!(residual.orElse(0) >= 0 && Double.isFinite(residual.orElse(0)))) {
            throw new IllegalArgumentException("a residual cannot be " + residual);
        }
    }

    public boolean isUsed() {
        return fate == Fate.USED;
    }
}
