/** Distortion from the target's grid, and vignetting from a flat shot. */
@Internal
@NullMarked
package dev.singlet.calibration.geometry;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
