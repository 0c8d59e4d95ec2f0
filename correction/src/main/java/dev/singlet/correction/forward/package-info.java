/** How a scene becomes a photo: the lens at each depth, and the sampling of colour. */
@Internal
@NullMarked
package dev.singlet.correction.forward;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
