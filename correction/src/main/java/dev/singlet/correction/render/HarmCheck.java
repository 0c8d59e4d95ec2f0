package dev.singlet.correction.render;

import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;

/**
 * Looks at a solver's result, before any {@link Bokeh}, for what only a wrong blur leaves. Channels with different blurs ring
 * differently, which makes fine colour that neither the photo nor the result's own edges account for; and any ringing
 * that is strong enough makes light below zero. Both are judged closely enough to find a twig at another depth than its
 * background. A solver that has been warned of a wrong blur does not ring, but smooths away detail that the photo had.
 *
 * @param factor the pictures are compared at this many times fewer pixels each way
 * @param deep whether the scene has depth: then some places surely have the wrong blur, and some are meant to become softer
 */
public record HarmCheck(int factor, boolean deep) {
    /** The blur's radius at the scale of the comparison, in pixels; a ring is then a few pixels wide. */
    private static final double RADIUS = 4;

    /** Larger frames are reduced to this width in any case, to save time. */
    private static final double WIDEST = 2200;

    /** The σ of fine detail, and that of coarse detail in a picture of half the size. */
    private static final double FINE = 1.25;

    private static final double COARSE = 2;

    /** The verdict is kept for cells of this side. Rings are judged over the first σ in cells, and softness over the second. */
    private static final int CELL = 4;

    private static final double RING_REACH = 1.5;
    private static final double SOFTNESS_REACH = 5;

    /** Rings fade out slowly, so a verdict spreads by this σ in cells, and is this much the stronger for it. */
    private static final double SPREAD = 1;

    private static final double SPREAD_GAIN = 1.5;

    /**
     * Besides the photo's own, a sharp scene has this much power in fine colour for each unit in fine brightness, and
     * for each unit of coarse colour in the photo.
     */
    private static final float COLOUR_OF_EDGES = 0.05f;

    private static final float COLOUR_OF_PATCHES = 0.15f;

    /** The power of detail that nobody sees, in roots of the light. */
    private static final float INVISIBLE = 2e-5f;

    /** A sign of harm, which begins to count at the first value and is sure at the second. */
    private record Sign(double suspect, double sure) {
        float harm(double value) {
            return (float) ((value - suspect) / (sure - suspect));
        }
    }

    /** The RMS of fine colour over what is accounted for. Most edges between colours stay below 1.7, but yellow on blue passes 2. */
    private static final Sign FALSE_COLOUR = new Sign(2.4, 3.2);

    private static final Sign FALSE_COLOUR_IN_DEPTH = new Sign(1.7, 2.5);

    /** The light below zero, as a share of all the light nearby. */
    private static final Sign DEFICIT = new Sign(0.03, 0.06);

    private static final Sign DEFICIT_IN_DEPTH = new Sign(0.01, 0.037);

    /** The RMS of the finest detail, over the photo's less its noise. No right blur lowers it. */
    private static final Sign LOST_DETAIL = new Sign(0.95, 0.75);

    /** The noise is counted this many times, since it is meant to go and is known only roughly. */
    private static final double NOISE_MARGIN = 4;

    /** The power that a Laplacian gives to white noise. */
    private static final int LAPLACIAN_GAIN = 20;

    /** The check for a frame with this blur. */
    public static HarmCheck of(PsfField blur, boolean deep) {
        long factor = Math.max(Math.round(LensModel.typicalRadius(blur) / RADIUS), (long)
                Math.ceil(Math.max(blur.width(), blur.height()) / WIDEST));
        return new HarmCheck((int) Math.max(1, factor), deep);
    }

    /** The share of each place to hold back: what the result calls for, or what was to be held back anyway. */
    public FrameMap heldBack(Observation observation, Picture result, FrameMap anyway) {
        if (Math.min(result.width(), result.height()) < 2 * CELL * factor) {
            return anyway;
        }
        Picture before = reduced(observation.picture(), observation);
        Picture after = reduced(result, observation);
        List<FineDetail> details = Parallel.map(2, i -> FineDetail.of(i == 0 ? before : after, FINE));
        Plane light = sum(before, 1);
        Plane held = spread(rings(before, after, details, light), SPREAD, SPREAD_GAIN);
        if (!deep) {
            held = Planes.combine(
                    held, spread(softness(observation, details, light), SOFTNESS_REACH / 2, 2), Math::max);
        }
        for (int y = 0; y < held.height(); y++) {
            for (int x = 0; x < held.width(); x++) {
                held.set(
                        x,
                        y,
                        Math.max(
                                held.at(x, y),
                                anyway.at(
                                        x * (result.width() - 1.0) / (held.width() - 1),
                                        y * (result.height() - 1.0) / (held.height() - 1))));
            }
        }
        return new FrameMap(held, result.width(), result.height());
    }

    private Plane rings(Picture before, Picture after, List<FineDetail> details, Plane light) {
        Plane allowed = details.get(0).colour().copy();
        Vectors.add(
                allowed.samples(), COLOUR_OF_EDGES, details.get(1).brightness().samples());
        Plane patches = FineDetail.of(
                        new Picture(before.planes().stream()
                                .map(plane -> Pyramid.binned(plane, 2))
                                .toList()),
                        COARSE)
                .colour();
        Plane harm = Planes.combine(
                nearby(details.get(1).colour(), RING_REACH),
                Planes.combine(
                        nearby(allowed, RING_REACH),
                        OpenCv.gaussian(Pyramid.binned(patches, CELL / 2), RING_REACH),
                        (fine, coarse) -> fine + COLOUR_OF_PATCHES * coarse + INVISIBLE),
                (seen, expected) ->
                        (deep ? FALSE_COLOUR_IN_DEPTH : FALSE_COLOUR).harm(Math.sqrt(Math.abs(seen / expected))));
        Plane deficit = Planes.combine(
                nearby(sum(after, -1), RING_REACH),
                nearby(light, RING_REACH),
                (below, all) -> (deep ? DEFICIT_IN_DEPTH : DEFICIT).harm(below / (all + FineDetail.DARK)));
        return Planes.combine(harm, deficit, Math::max);
    }

    private Plane softness(Observation observation, List<FineDetail> details, Plane light) {
        List<Plane> finest = Parallel.map(2, i -> nearby(details.get(i).finest(), SOFTNESS_REACH));
        NoiseModel.Channel noise =
                observation.noise().channel(observation.picture().channels() / 2);
        Plane detail = Planes.combine(
                finest.get(0),
                nearby(light, SOFTNESS_REACH),
                (power, level) -> power
                        - LAPLACIAN_GAIN
                                * (float) (NOISE_MARGIN
                                                * noise.variance(level)
                                                / (4 * (level + FineDetail.DARK) * factor * factor)
                                        + INVISIBLE));
        return Planes.combine(
                finest.get(1), detail, (left, was) -> was <= 0 ? 0 : LOST_DETAIL.harm(Math.sqrt(left / was)));
    }

    private static Plane spread(Plane harm, double sigma, double gain) {
        Plane shares = Planes.map(harm, share -> Math.max(0, Math.min(1, share)));
        return Planes.map(OpenCv.gaussian(shares, sigma), share -> Math.min(1, Math.max(0, gain * share - 0.02)));
    }

    /** White-balanced, and cut off where the sensor clipped, since a lamp's colour beyond that is never seen. */
    private Picture reduced(Picture picture, Observation observation) {
        return new Picture(Parallel.map(picture.channels(), c -> {
            float balance = observation.whiteBalance().isEmpty()
                    ? 1
                    : observation.whiteBalance().get(c).floatValue();
            Plane small = Planes.affine(Pyramid.binned(picture.plane(c), factor), balance, 0);
            float[] samples = small.samples();
            for (int i = 0; i < samples.length; i++) {
                samples[i] = Math.min(samples[i], observation.clipLevel());
            }
            return small;
        }));
    }

    /** The mean over the channels of the light that has this sign. */
    private static Plane sum(Picture picture, int sign) {
        Plane sum = new Plane(picture.width(), picture.height());
        for (Plane plane : picture.planes()) {
            float[] part = Planes.affine(plane, sign, 0).samples();
            Vectors.lift(part, 0);
            Vectors.add(sum.samples(), 1f / picture.channels(), part);
        }
        return sum;
    }

    private static Plane nearby(Plane plane, double reach) {
        return OpenCv.gaussian(Pyramid.binned(plane, CELL), reach);
    }
}
