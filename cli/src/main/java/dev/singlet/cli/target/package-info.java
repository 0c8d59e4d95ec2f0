/** The {@code target} command. */
@Internal
@NullMarked
package dev.singlet.cli.target;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
