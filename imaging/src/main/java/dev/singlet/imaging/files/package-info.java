/** Reading and writing photos. Start at {@link dev.singlet.imaging.files.PhotoFiles}. */
@NullMarked
package dev.singlet.imaging.files;

import org.jspecify.annotations.NullMarked;
