/** Xiao and others' random-walk deconvolution, with a known kernel and blind. */
@Internal
@NullMarked
package dev.singlet.correction.solve.stochastic;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
