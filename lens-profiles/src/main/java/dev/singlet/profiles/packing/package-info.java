/** PSFs as the bytes that a profile stores. */
@Internal
@NullMarked
package dev.singlet.profiles.packing;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
