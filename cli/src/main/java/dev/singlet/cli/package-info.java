/** The singlet command. Each subcommand lives in a package of its own. */
@Internal
@NullMarked
package dev.singlet.cli;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
