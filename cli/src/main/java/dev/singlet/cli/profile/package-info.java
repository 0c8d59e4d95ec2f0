/** The {@code profile} commands: the library, simulation, summaries and comparisons. */
@Internal
@NullMarked
package dev.singlet.cli.profile;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
