/** Profiles in the formats of other programs. */
@Internal
@NullMarked
package dev.singlet.profiles.export;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
