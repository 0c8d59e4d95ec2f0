/** Someone else's noise target, whose pattern is known only from a sharp shot of it. */
@Internal
@NullMarked
package dev.singlet.calibration.foreign;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
