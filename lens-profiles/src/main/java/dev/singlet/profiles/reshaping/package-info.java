/** Adds, turns and rescales PSFs. */
@Internal
@NullMarked
package dev.singlet.profiles.reshaping;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
