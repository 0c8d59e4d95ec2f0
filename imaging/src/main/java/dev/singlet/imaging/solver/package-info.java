/** Convex problems of the form G(x) + F(Kx): an operator, proximal steps and the primal-dual iteration. */
@Internal
@NullMarked
package dev.singlet.imaging.solver;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
