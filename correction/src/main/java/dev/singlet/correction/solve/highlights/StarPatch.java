package dev.singlet.correction.solve.highlights;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The pixels round one point of light that are nearer to it than to any other. They should hold the sky, its grain, and
 * a star of one colour. So whatever stands out from the grain is summed for each channel, rings and all, and dealt out
 * again in one shape that is nowhere negative. That keeps each channel's total light.
 */
final class StarPatch {
    /** At this many σ of the sky a sample is half grain, which stays, and half star or ring. */
    private static final float GRAIN = 2;

    /** A point's light would fill at most this share of its circle at its peak's brightness. */
    private static final double LARGEST_SHARE = 0.11;

    /** A star keeps this share of what it has above the sky, even where it lies in the ring of a brighter one. */
    private static final float LEAST_KEPT = 0.5f;

    /** Compression darkens a few samples beside a star. More than this share of them are a thing in front of the sky. */
    private static final double SHADED = 0.02;

    /** Rings and fringes are at most this share of the light that the solver moved. More would be the scene's own. */
    private static final double SOLVERS_SHARE = 0.7;

    /** With less of its light than this near the middle, a patch holds other things too, which keep their colours. */
    private static final float COMPACT = 0.8f;

    /** A circle one pixel wide has fewer than this many pixels for each of its radius. */
    private static final int CIRCLE_PER_RADIUS = 9;

    /** A ring is uneven, and its brighter parts reach this many times its median. */
    private static final float RING_PEAK = 2;

    private final Stars.Peak star;
    private final Sky sky;
    private final int[] pixels;

    /** The neighbours, with their skies, may include the star itself. */
    StarPatch(Stars.Peak star, Sky sky, List<Map.Entry<Stars.Peak, Sky>> neighbours, Region frame) {
        this.star = star;
        this.sky = sky;
        Region box = new Region(star.x(), star.y(), 1, 1).grown(sky.radius()).within(frame);
        int[] own = new int[box.width() * box.height()];
        int owned = 0;
        for (int y = box.y(); y < box.bottom(); y++) {
            for (int x = box.x(); x < box.right(); x++) {
                if (star.squaredDistance(x, y) <= sky.radius() * sky.radius() && owns(star, neighbours, x, y)) {
                    own[owned++] = y * frame.width() + x;
                }
            }
        }
        pixels = Arrays.copyOf(own, owned);
    }

    /** A pixel halfway between two stars goes to the upper one, or else to the left one. */
    private static boolean owns(Stars.Peak star, List<Map.Entry<Stars.Peak, Sky>> neighbours, int x, int y) {
        for (Map.Entry<Stars.Peak, Sky> neighbour : neighbours) {
            Stars.Peak other = neighbour.getKey();
            int square = other.squaredDistance(x, y);
            int lead = square - star.squaredDistance(x, y);
            boolean first = other.y() == star.y() ? other.x() < star.x() : other.y() < star.y();
            int reach = neighbour.getValue().radius();
            if ((lead < 0 || (lead == 0 && first)) && square <= reach * reach) {
                return false;
            }
        }
        return true;
    }

    /** Changes nothing unless this is a point with nothing but sky round it. */
    void level(Picture sharp, Picture photo) {
        int channels = sharp.channels();
        float[][] excess = new float[channels][pixels.length];
        float[] totals = new float[channels];
        float[] shape = new float[pixels.length];
        int shaded = 0;
        for (int c = 0; c < channels; c++) {
            float risen = 0;
            for (int i = 0; i < pixels.length; i++) {
                shaded += photo.plane(c).samples()[pixels[i]] < sky.darkest(c) ? 1 : 0;
                float above = sharp.plane(c).samples()[pixels[i]] - sky.light(c);
                excess[c][i] = lessGrain(above, sky.grain(c));
                totals[c] += excess[c][i];
                risen += Math.max(0, excess[c][i]);
                shape[i] += excess[c][i];
            }
            totals[c] = Math.max(totals[c], LEAST_KEPT * risen);
        }
        Vectors.lift(shape, 0);
        removeBrightRings(shape, sharp.width());
        float sum = sum(shape);
        double largestArea = LARGEST_SHARE * Math.PI * sky.radius() * sky.radius();
        if (sum < largestArea * Vectors.peak(shape) && shaded <= SHADED * channels * pixels.length) {
            boolean alone = nearTheStar(shape, sharp.width()) > COMPACT * sum;
            for (int c = 0; c < channels; c++) {
                float[] dealt = alone ? shape : excess[c].clone();
                Vectors.lift(dealt, 0);
                Vectors.mix(excess[c], -1, totals[c] / (sum(dealt) + Float.MIN_NORMAL), dealt);
            }
            apply(excess, sharp, photo);
        }
    }

    /** A star only gets dimmer outwards. Medians judge each circle, so that a faint neighbour is not taken for a ring. */
    private void removeBrightRings(float[] shape, int width) {
        int[] circleOf = new int[pixels.length];
        int[] counts = new int[sky.radius() + 1];
        float[][] circles = new float[counts.length][CIRCLE_PER_RADIUS * counts.length];
        for (int i = 0; i < pixels.length; i++) {
            circleOf[i] = (int) Math.sqrt(star.squaredDistance(pixels[i] % width, pixels[i] / width));
            circles[circleOf[i]][counts[circleOf[i]]++] = shape[i];
        }
        float[] rings = new float[counts.length];
        float lowest = Float.POSITIVE_INFINITY;
        for (int radius = 0; radius < counts.length; radius++) {
            Arrays.sort(circles[radius], 0, counts[radius]);
            float median = circles[radius][counts[radius] / 2];
            lowest = Math.min(lowest, median);
            rings[radius] = median - lowest;
        }
        for (int i = 0; i < pixels.length; i++) {
            shape[i] = Math.max(0, shape[i] - RING_PEAK * rings[circleOf[i]]);
        }
    }

    private static float lessGrain(float above, float grain) {
        float ratio = above / (GRAIN * grain);
        return above - above / (1 + ratio * ratio * ratio * ratio);
    }

    private static float sum(float[] samples) {
        float sum = 0;
        for (float sample : samples) {
            sum += sample;
        }
        return sum;
    }

    /** The light within half the radius. */
    private float nearTheStar(float[] shape, int width) {
        float sum = 0;
        for (int i = 0; i < pixels.length; i++) {
            sum += 4 * star.squaredDistance(pixels[i] % width, pixels[i] / width) <= sky.radius() * sky.radius()
                    ? shape[i]
                    : 0;
        }
        return sum;
    }

    private void apply(float[][] change, Picture sharp, Picture photo) {
        double solved = 0;
        double changed = 0;
        for (int c = 0; c < change.length; c++) {
            for (int i = 0; i < pixels.length; i++) {
                solved += Math.abs(
                        sharp.plane(c).samples()[pixels[i]] - photo.plane(c).samples()[pixels[i]]);
                changed += Math.abs(change[c][i]);
            }
        }
        for (int c = 0; c < change.length && changed < SOLVERS_SHARE * solved; c++) {
            for (int i = 0; i < pixels.length; i++) {
                sharp.plane(c).samples()[pixels[i]] += change[c][i];
            }
        }
    }
}
