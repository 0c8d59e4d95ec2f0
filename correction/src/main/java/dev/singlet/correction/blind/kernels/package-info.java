/** Kernel files: pictures and text matrices. */
@Internal
@NullMarked
package dev.singlet.correction.blind.kernels;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
