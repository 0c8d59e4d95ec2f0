/** The TIFF container, which also carries EXIF, DNG and most RAW formats. */
@Internal
@NullMarked
package dev.singlet.imaging.tiff;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
