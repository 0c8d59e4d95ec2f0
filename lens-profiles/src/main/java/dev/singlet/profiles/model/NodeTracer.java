package dev.singlet.profiles.model;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.picture.Plane;
import java.util.List;

/**
 * Draws the traced light of one node and channel at any defocus: finely in the photo's own pixels, or quickly in
 * reduced ones.
 */
final class NodeTracer {
    /** As a reduction: the photo's own pixels, with all the rays that there are. */
    static final int FINE = 0;

    /** A quick kernel has so many rays for each pixel of its disc, within bounds. */
    private static final int RAYS_A_PIXEL = 4;

    private static final int FEWEST_RAYS = 2500;
    private static final int MOST_RAYS = 12_000;

    /** Counting a ray into one pixel is noisier than sharing it among four, and quicker, so it takes this many times more. */
    private static final int COUNTED_RAYS = 3;

    /** Sharing a ray among four pixels blurs by this variance, and a pixel of the photo gathers light with half of it. */
    private static final double SPLAT_VARIANCE = 1 / 6.0;

    private final List<FrameView.Part> parts;
    private final List<Spot> spots;
    private final double opening;
    private final int reduction;
    private final double blurRadius;

    /** For defocus up to {@code mostDefocus} either way, in a lens whose blur has about this radius. */
    NodeTracer(
            LensAtDistance lens,
            List<FrameView.Part> parts,
            double scale,
            double opening,
            int reduction,
            double blurRadius,
            double mostDefocus) {
        this.parts = parts;
        this.opening = opening;
        this.reduction = reduction;
        this.blurRadius = blurRadius;
        int rays = rays(mostDefocus);
        spots = parts.stream()
                .map(part -> lens.spot(part.point(), part.channel(), opening, part.turn(), scale, rays))
                .toList();
    }

    /** In the photo's own pixels a sharp core must stay as sharp as it is, so no ray is shared out. */
    private boolean isCounted() {
        return reduction <= 1;
    }

    private int rays(double defocusPixels) {
        if (reduction == FINE) {
            return Rays.COUNT;
        }
        double radius = opening * (Math.abs(defocusPixels) + blurRadius) / reduction;
        return (isCounted() ? COUNTED_RAYS : 1)
                * (int) Math.max(FEWEST_RAYS, Math.min(MOST_RAYS, RAYS_A_PIXEL * Math.PI * radius * radius));
    }

    /** On a plane with at least these radii. Stray rays are followed no farther than a real lens's might go. */
    Plane draw(double defocusPixels, int leastX, int leastY) {
        int pixels = Math.max(1, reduction);
        double most = Math.min(
                Limits.KERNEL_SIDE / 2 - 2,
                Math.max(leastX, leastY) + (12 * blurRadius + 2 * Math.abs(defocusPixels)) / pixels);
        int radiusX = leastX;
        int radiusY = leastY;
        for (Spot spot : spots) {
            float[] extent = spot.extent(defocusPixels);
            radiusX = Math.max(radiusX, (int) Math.min(most, extent[0] / pixels) + 2);
            radiusY = Math.max(radiusY, (int) Math.min(most, extent[1] / pixels) + 2);
        }
        Plane plane = new Plane(2 * radiusX + 1, 2 * radiusY + 1);
        for (int i = 0; i < spots.size(); i++) {
            if (isCounted()) {
                spots.get(i)
                        .count(defocusPixels, rays(defocusPixels), parts.get(i).share(), plane);
            } else {
                spots.get(i)
                        .splat(
                                defocusPixels,
                                reduction,
                                rays(defocusPixels),
                                parts.get(i).share(),
                                plane);
            }
        }
        return isCounted() ? plane : CentredPlanes.spread(plane, SPLAT_VARIANCE * (0.5 / (pixels * pixels) - 1));
    }
}
