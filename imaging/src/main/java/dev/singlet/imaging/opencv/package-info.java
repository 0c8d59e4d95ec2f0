/** Loading OpenCV, and moving planes to and from it. */
@Internal
@NullMarked
package dev.singlet.imaging.opencv;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
