/** The treatment of photos that have no profile. */
@Internal
@NullMarked
package dev.singlet.pipeline.deblur;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
