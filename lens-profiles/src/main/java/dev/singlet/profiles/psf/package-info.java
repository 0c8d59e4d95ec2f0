/** The blur of a lens across the frame. */
@NullMarked
package dev.singlet.profiles.psf;

import org.jspecify.annotations.NullMarked;
