/** All that is found out about a photo before it is solved. */
@Internal
@NullMarked
package dev.singlet.correction.scene;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
