/** A photo and its blur in, a sharp photo out. */
@NullMarked
package dev.singlet.correction;

import org.jspecify.annotations.NullMarked;
