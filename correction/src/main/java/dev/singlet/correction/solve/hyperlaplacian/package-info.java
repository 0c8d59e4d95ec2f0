/** Krishnan and Fergus's fast deconvolution with a hyper-Laplacian prior. */
@Internal
@NullMarked
package dev.singlet.correction.solve.hyperlaplacian;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
