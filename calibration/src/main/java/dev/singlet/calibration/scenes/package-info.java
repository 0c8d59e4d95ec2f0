/** Ordinary scenes in place of a target: pairing their shots, registering them, and choosing what to measure. */
@Internal
@NullMarked
package dev.singlet.calibration.scenes;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
