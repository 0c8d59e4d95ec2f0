/** Pictures for people to judge a result by: comparisons and focus maps. */
@Internal
@NullMarked
package dev.singlet.pipeline.display;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
