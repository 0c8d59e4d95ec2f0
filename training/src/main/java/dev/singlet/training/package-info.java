/** Random lenses, scenes and cameras, and the examples that the networks learn from. */
@Internal
@NullMarked
package dev.singlet.training;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
