/** What the methods that take one kernel at a time share, and the tiles that carry them across a frame. */
@Internal
@NullMarked
package dev.singlet.correction.solve.uniform;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
