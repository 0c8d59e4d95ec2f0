/** Makes PSFs for pixels, channels and apertures other than those that were measured. */
@Internal
@NullMarked
package dev.singlet.profiles.reshaping;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
