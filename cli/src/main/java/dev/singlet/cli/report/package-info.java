/** What a profile says, for people: as lines of text, and as a page to look at. */
@Internal
@NullMarked
package dev.singlet.cli.report;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
