/** Fits the path of a shake to the photo's spectrum. */
@Internal
@NullMarked
package dev.singlet.correction.blind.trajectory;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
