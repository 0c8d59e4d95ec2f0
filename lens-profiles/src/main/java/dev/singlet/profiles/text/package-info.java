/** The text that profiles and prescriptions are written in. */
@Internal
@NullMarked
package dev.singlet.profiles.text;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
