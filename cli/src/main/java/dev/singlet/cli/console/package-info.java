/** What the user sees: results, warnings, errors and progress. */
@Internal
@NullMarked
package dev.singlet.cli.console;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
