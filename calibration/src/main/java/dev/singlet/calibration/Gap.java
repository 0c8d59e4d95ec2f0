package dev.singlet.calibration;

import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Internal;

/** A part of the frame, in sensor pixels, where the blur was not measured and is inferred from the rest. */
@Internal
public record Gap(Region region, Cause cause) {
    /** Why nothing was measured. */
    public enum Cause {
        NO_TARGET("no target"),
        NO_TEXTURE("too little texture"),
        OVEREXPOSED("overexposed"),
        COVERED("covered, or unlike its surroundings"),
        MOVED_OR_NEARER("moved, or at another distance"),
        OUTSIDE_IMAGE_CIRCLE("outside the image circle");

        private final String words;

        Cause(String words) {
            this.words = words;
        }

        /** For a legend or a list. */
        public String words() {
            return words;
        }
    }
}
