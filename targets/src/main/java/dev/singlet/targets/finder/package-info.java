/** Finding a target in a photo. */
@Internal
@NullMarked
package dev.singlet.targets.finder;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
