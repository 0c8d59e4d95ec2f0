/** Clipped lamps and their glare. */
@Internal
@NullMarked
package dev.singlet.correction.solve.highlights;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
