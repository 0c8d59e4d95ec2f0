/** The man page and the shell completion, made from the commands themselves when the archive is built. */
@Internal
@NullMarked
package dev.singlet.cli.manual;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
