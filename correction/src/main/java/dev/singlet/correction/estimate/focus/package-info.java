/** Finds a photo's aperture and its defocus across the frame, from the photo and a lens model. */
@Internal
@NullMarked
package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
