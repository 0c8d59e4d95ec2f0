/** The blur at an aperture that was not measured. */
@Internal
@NullMarked
package dev.singlet.profiles.stops;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
