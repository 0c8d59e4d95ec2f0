/** What a profile says, for people: as lines of text, and as a page to look at. */
@NullMarked
package dev.singlet.cli.report;

import org.jspecify.annotations.NullMarked;
