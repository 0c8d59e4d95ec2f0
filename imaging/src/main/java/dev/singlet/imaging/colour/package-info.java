/** Tone curves, primaries and ICC profiles: what the numbers in a file mean as light. */
@Internal
@NullMarked
package dev.singlet.imaging.colour;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
