/** A target as a PDF or a PNG. */
@Internal
@NullMarked
package dev.singlet.targets.print;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
