/** What is on a target, cell by cell. Printed sheets outlive releases: see docs/target-format.md. */
@Internal
@NullMarked
package dev.singlet.targets.sheet;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
