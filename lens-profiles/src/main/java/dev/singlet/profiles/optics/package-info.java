/** Traces rays through a lens's prescription to simulate its profile, and photographs through the result. */
@Internal
@NullMarked
package dev.singlet.profiles.optics;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
