/** Spreading work over the cores. */
@Internal
@NullMarked
package dev.singlet.imaging.parallel;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
