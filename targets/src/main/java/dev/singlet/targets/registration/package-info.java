/** Laying a sharp pattern over its blurred photo, to a fraction of a pixel. */
@Internal
@NullMarked
package dev.singlet.targets.registration;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
