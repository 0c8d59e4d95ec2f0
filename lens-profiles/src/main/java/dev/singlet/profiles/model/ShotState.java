package dev.singlet.profiles.model;

/**
 * How the lens was set for a further shot of the same sheet.
 *
 * @param opening with {@code defocusPixels}, as in {@link LensState}
 * @param misfit the distance between the shot's PSFs and the lens's in that state: about 0.1 for a match, 1 for none
 */
public record ShotState(double opening, double defocusPixels, double misfit) {}
