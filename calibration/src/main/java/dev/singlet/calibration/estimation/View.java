package dev.singlet.calibration.estimation;

import dev.singlet.imaging.picture.Plane;

/**
 * One channel of the shots from one camera position, with what a perfect lens would have shown.
 *
 * @param pattern the sharp picture, on any scale that puts black near 0 and white near 1; NaN where it is unknown. It
 *     reaches {@link Scale#margin} pixels past the shot on every side
 * @param shot linear light at any exposure, however unevenly lit; NaN where it is clipped
 * @param samples which pixels the sensor measured; the others only serve the reduced copies
 * @param exposures how many shots were averaged
 */
public record View(Plane pattern, Plane shot, Pixels samples, int exposures) {}
