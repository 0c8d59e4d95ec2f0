/** The {@code demo} command: the whole job, with a simulated camera. */
@Internal
@NullMarked
package dev.singlet.cli.demo;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
