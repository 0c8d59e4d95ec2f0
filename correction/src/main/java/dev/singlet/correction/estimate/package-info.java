/** What the photo itself says: its samples, and how far they can be trusted. */
@Internal
@NullMarked
package dev.singlet.correction.estimate;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
