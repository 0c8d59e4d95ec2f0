/** From a sharp pattern and its blurred shot to the PSFs between them, one channel at a time. */
@Internal
@NullMarked
package dev.singlet.calibration.estimation;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
