/** Removing distortion and vignetting from a photo whose blur has been removed. */
@NullMarked
package dev.singlet.correction.finish;

import org.jspecify.annotations.NullMarked;
