/** Deblurs photos that have no lens profile, with a given kernel or an estimated one. */
@NullMarked
package dev.singlet.correction.blind;

import org.jspecify.annotations.NullMarked;
