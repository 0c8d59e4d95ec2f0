/** What every stage shares while it runs: progress and refusals. */
@NullMarked
package dev.singlet.imaging.run;

import org.jspecify.annotations.NullMarked;
