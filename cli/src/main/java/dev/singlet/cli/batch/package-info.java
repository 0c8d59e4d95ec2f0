/** The options and the printed report of the commands that run a batch. */
@Internal
@NullMarked
package dev.singlet.cli.batch;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
