/** Linear estimates of what a perfect lens would have drawn, one for each step of depth. */
@Internal
@NullMarked
package dev.singlet.correction.solve.linear;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
