/** The lens model: aberrations fitted to measured PSFs, and the PSFs that they predict. */
@Internal
@NullMarked
package dev.singlet.profiles.model;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
