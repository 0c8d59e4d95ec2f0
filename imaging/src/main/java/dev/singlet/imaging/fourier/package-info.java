/** Fourier transforms of the hot path. */
@Internal
@NullMarked
package dev.singlet.imaging.fourier;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
