/** From a profile and a photo to a corrected photo, with what was found on the way. */
@Internal
@NullMarked
package dev.singlet.pipeline.correct;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
