/** Runs of frames that pass from one program to another. */
@Internal
@NullMarked
package dev.singlet.pipeline.stream;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
