/** How settings are spelled in records and messages. */
@Internal
@NullMarked
package dev.singlet.pipeline.text;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
