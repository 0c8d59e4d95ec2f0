/** The correct command. */
@Internal
@NullMarked
package dev.singlet.cli.correct;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
