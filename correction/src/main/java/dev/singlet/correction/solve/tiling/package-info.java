/** Cuts a frame into overlapping tiles. */
@Internal
@NullMarked
package dev.singlet.correction.solve.tiling;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
