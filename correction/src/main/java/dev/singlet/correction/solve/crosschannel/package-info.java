/** Cross-channel primal-dual deconvolution. */
@Internal
@NullMarked
package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
