/** One photo on its way through the solver: which blur it has, the look of a perfect lens, and what is held back. */
@Internal
@NullMarked
package dev.singlet.correction.render;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
