/** Gong and others' matching pursuit for total variation. */
@Internal
@NullMarked
package dev.singlet.correction.solve.mptv;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
