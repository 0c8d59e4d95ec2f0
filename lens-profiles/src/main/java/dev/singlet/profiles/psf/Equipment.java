package dev.singlet.profiles.psf;

import dev.singlet.imaging.run.Internal;
import dev.singlet.profiles.model.KnownLens;
import java.util.Optional;

/**
 * What is known about the lens and the camera behind a blur, besides its PSFs.
 *
 * @param style what the camera did to the light after the lens had blurred it
 * @param lens what it takes to predict the blur at another focus or stop
 */
@Internal
public record Equipment(PictureStyle style, Optional<KnownLens> lens) {
    public static final Equipment UNKNOWN = new Equipment(PictureStyle.NEUTRAL, Optional.empty());
}
