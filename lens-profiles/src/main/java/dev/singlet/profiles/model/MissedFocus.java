package dev.singlet.profiles.model;

import java.util.OptionalDouble;

/**
 * How far a calibration was from the best focus in the inner part of the frame.
 *
 * @param defocusPixels as in {@link LensState}: positive if the sheet stood behind the plane in focus
 * @param millimetres the same at the sensor, where the pixels' size is known
 * @param blurPixels the blur's width at the centre, as it was and as it would have been at the best focus
 */
public record MissedFocus(double defocusPixels, OptionalDouble millimetres, double blurPixels, double bestBlurPixels) {
    /** Whether anyone would have seen it at 100%. Focusing on another part of a curved field costs less than this. */
    public boolean isPlain() {
        return blurPixels > 1.6 * bestBlurPixels + 1.5;
    }
}
