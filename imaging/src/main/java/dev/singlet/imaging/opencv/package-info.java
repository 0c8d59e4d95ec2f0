/** Loading OpenCV, moving planes to and from it, and filters built on it. */
@Internal
@NullMarked
package dev.singlet.imaging.opencv;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
