/** The deblur command. */
@Internal
@NullMarked
package dev.singlet.cli.deblur;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
