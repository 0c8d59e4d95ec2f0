package dev.singlet.targets.finder;

import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Point;

/**
 * A patch of the sheet as a photo shows it.
 *
 * @param column its place on the sheet, which may hang any way up
 * @param centre its middle in pixels; outside the frame if most of the patch is
 * @param region the box round it and its share of the frames, cut to the photo
 * @param visibleShare how much of it lies within the photo, whether or not something covers it
 */
public record Patch(int column, int row, Point centre, Region region, double visibleShare) {}
