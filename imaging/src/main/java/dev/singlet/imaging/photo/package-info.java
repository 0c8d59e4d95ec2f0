/** A photo: its light, and what the camera said about it. */
@NullMarked
package dev.singlet.imaging.photo;

import org.jspecify.annotations.NullMarked;
