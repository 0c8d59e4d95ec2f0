/** The operator that blurs a picture with a PSF field. */
@Internal
@NullMarked
package dev.singlet.profiles.blur;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
