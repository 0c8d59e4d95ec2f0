/** Figures that describe a blur: its size, its MTF, and how far it is from another. */
@Internal
@NullMarked
package dev.singlet.profiles.analysis;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
