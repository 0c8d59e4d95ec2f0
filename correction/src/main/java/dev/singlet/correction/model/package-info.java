/** What every method shares: the measured samples, their noise, and the shape of a solver. */
@Internal
@NullMarked
package dev.singlet.correction.model;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
