/** Taking many photos through one treatment, so that nothing is lost and a second run resumes. */
@Internal
@NullMarked
package dev.singlet.pipeline.batch;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
