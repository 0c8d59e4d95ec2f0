package dev.singlet.targets.registration;

/**
 * A place in a photo and the place of the pattern that is seen there.
 *
 * @param weight how far it is trusted, up to 1
 */
public record Match(Point pixel, Point pattern, double weight) {}
