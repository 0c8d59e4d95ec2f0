package dev.singlet.correction.estimate.focus;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Blurs that stand for "some other lens": soft ones with no zeros, alike in all channels or not. */
final class GenericBlurs {
    /** In reduced pixels. */
    private static final double[] RADII = {0, 0.5, 1.2, 2.5, 5, 12};

    /** A scene may be as soft as the first few of those by itself, which is nothing against the lens. */
    private static final int SCENE_SOFTNESSES = 3;

    /** With axial colour, each third of the channels is this many times as soft as the one nearer the sharpest. */
    private static final double AXIAL_COLOUR = 3;

    private static final double[] SHARPEST_RADII = {0.7, 2};

    /** A lens that leads by this cost needs no help. */
    private static final double CLEAR_LEAD = 60;

    /** Or it may be a fine texture, such as gravel or a test chart, whose amplitude has this much more slope upwards. */
    private static final double TEXTURE_SLOPE = 0.9;

    private final List<Candidate> blurs = new ArrayList<>();

    /** What a scene may be like, in the lens's defence. */
    private final List<Candidate> scenes = new ArrayList<>();

    GenericBlurs(ReducedPhoto photo) {
        int channels = photo.channels();
        for (double radius : RADII) {
            blurs.add(Candidate.shapeless(
                    photo.band,
                    DoubleStream.generate(() -> radius).limit(channels).toArray()));
        }
        scenes.addAll(blurs.subList(1, 1 + SCENE_SOFTNESSES));
        scenes.add(Candidate.radial(photo.band, channels, (c, frequency) -> Math.pow(frequency / 0.1, TEXTURE_SLOPE)));
        for (int third = 0; third < 3 && channels > 1; third++) {
            double sharpest = third * (channels - 1) / 2.0;
            for (double radius : SHARPEST_RADII) {
                blurs.add(Candidate.shapeless(
                        photo.band,
                        IntStream.range(0, channels)
                                .mapToDouble(c -> radius
                                        * Math.pow(
                                                AXIAL_COLOUR, Math.sqrt(2 * Math.abs(c - sharpest) / (channels - 1))))
                                .toArray()));
            }
        }
    }

    /** How much more the lens at its best defocus costs a window than the best of these, with any of its hues. */
    double surplus(CostCurve lens, List<ReducedPhoto.Window> hues, WindowLikelihood likelihood) {
        double other = Double.POSITIVE_INFINITY;
        Candidate best = blurs.get(0);
        for (Candidate blur : blurs) {
            double cost = likelihood.cost(hues.get(0), blur);
            best = cost < other ? blur : best;
            other = Math.min(other, cost);
        }
        for (ReducedPhoto.Window hue : hues.subList(1, hues.size())) {
            other = Math.min(other, likelihood.cost(hue, best));
        }
        double own = lens.least();
        for (int scene = 0; scene < scenes.size() && own > other - CLEAR_LEAD; scene++) {
            own = Math.min(own, likelihood.cost(lens.window(), lens.likeliest().followedBy(scenes.get(scene))));
        }
        return own - other;
    }
}
