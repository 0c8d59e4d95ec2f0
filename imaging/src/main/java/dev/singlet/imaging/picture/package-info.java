/** Planes, pictures and kernels: linear light in sensor coordinates. */
@NullMarked
package dev.singlet.imaging.picture;

import org.jspecify.annotations.NullMarked;
