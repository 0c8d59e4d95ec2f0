/** The deconvolution methods, a paper each. */
@Internal
@NullMarked
package dev.singlet.correction.solve;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
