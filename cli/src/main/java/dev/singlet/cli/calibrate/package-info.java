/** {@code singlet calibrate}. */
@Internal
@NullMarked
package dev.singlet.cli.calibrate;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
