/** Shots of a target in, lens profile out. Start at {@link dev.singlet.calibration.Calibrator}. */
@NullMarked
package dev.singlet.calibration;

import org.jspecify.annotations.NullMarked;
