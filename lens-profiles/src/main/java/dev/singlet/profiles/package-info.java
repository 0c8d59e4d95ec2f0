/** Lens profiles: what they hold, their files, the library, and fitting one to a photo. */
@NullMarked
package dev.singlet.profiles;

import org.jspecify.annotations.NullMarked;
