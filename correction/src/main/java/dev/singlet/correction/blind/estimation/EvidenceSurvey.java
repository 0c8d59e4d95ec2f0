package dev.singlet.correction.blind.estimation;

import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.Infill;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers from a photo the evidence that its kernel is estimated from, at whatever scale it is asked for. */
public final class EvidenceSurvey {
    /** Contrast is the RMS difference between two Gaussian blurs, which noise and gradients of light miss. */
    private static final double FINE_PIXELS = 2;

    private static final double COARSE_TO_FINE = 8;

    /** The finer blur shrinks with the scale, down to this. */
    private static final double FINEST_PIXELS = 0.5;

    /** The contrast that the estimators' weights were chosen for: that of a well-exposed photo. */
    private static final double STANDARD_CONTRAST = 0.09;

    /** A picture is flat if its contrast is below this share of its noise, of which it would show a seventh. */
    private static final double FLAT_BESIDE_NOISE = 0.3;

    /** Or below this share of its mean light: the rounding of eight bits leaves as much. */
    private static final double FLAT_BESIDE_LIGHT = 0.01;

    /** With a smaller share of the pixels left, nothing can be estimated. */
    private static final double LEAST_USABLE = 0.02;

    /** The least side of a region for a rough estimate, and for a final one. */
    public static final int ROUGH_SIDE = 224;

    public static final int FINAL_SIDE = 448;

    /** From this many pixels on, reducing the frame again for each scale would take longer than the search. */
    private static final int MANY_PIXELS = 1_500_000;

    private final BlurEvidence whole;

    /** Null where no pixel is missing. */
    private final @Nullable Plane known;

    /** The frame at a half, a quarter and so on, as far as they were needed. */
    private final List<BlurEvidence> halves = new ArrayList<>();

    private EvidenceSurvey(BlurEvidence whole, @Nullable Plane known) {
        this.whole = whole;
        this.known = known;
    }

    /** The survey of the mean of the channels. */
    public static EvidenceSurvey of(Observation observation) {
        return of(observation, Picture.of(mean(observation.picture().planes())));
    }

    /** The survey that keeps the channels apart. */
    public static EvidenceSurvey ofEachChannel(Observation observation) {
        return of(observation, observation.picture());
    }

    private static EvidenceSurvey of(Observation observation, Picture light) {
        Plane known = observation.present();
        NoiseModel.Channel noise =
                observation.noise().channel(observation.picture().referenceChannel());
        return new EvidenceSurvey(new BlurEvidence(light, unclipped(observation), noise), known);
    }

    /** The whole frame as it is, not yet at the standard contrast. */
    public BlurEvidence whole() {
        return whole;
    }

    /** The survey of a part of the frame. */
    public EvidenceSurvey crop(Region region) {
        return new EvidenceSurvey(
                new BlurEvidence(whole.light().crop(region), whole.usable().crop(region), whole.noise()),
                known == null ? null : known.crop(region));
    }

    /**
     * The evidence at the standard contrast, or nothing if the photo is flat.
     *
     * @param radius of the kernel at this scale
     * @param leastSide of the regions that stand for a large frame
     */
    public Optional<BlurEvidence> at(double scale, int radius, int leastSide) {
        BlurEvidence frame = reduced(scale);
        int side = 2 * radius + 1;
        List<Region> regions = Regions.choose(mean(frame.light().planes()), frame.usable(), side, leastSide);
        Plane usable = Regions.collage(frame.usable(), regions, side);
        Plane measured = Regions.collage(
                known == null ? ones(frame.usable()) : BlurEvidence.mostly(known, Planes.bounds(frame.usable())),
                regions,
                side);
        List<Plane> planes = frame.light().planes().stream()
                .map(plane -> Infill.filled(Regions.collage(plane, regions, side), measured))
                .toList();
        NoiseModel.Channel noise = frame.noise();
        double contrast = contrast(mean(planes), measured, Math.max(FINEST_PIXELS, scale * FINE_PIXELS));
        if (usable.sum() <= LEAST_USABLE * measured.sum()
                || contrast <= Math.max(FLAT_BESIDE_NOISE * noise.sigma(), FLAT_BESIDE_LIGHT * noise.meanLight())) {
            return Optional.empty();
        }
        double gain = STANDARD_CONTRAST / contrast;
        planes.forEach(plane -> Vectors.scale(plane.samples(), (float) gain));
        double light = Math.max(0, mean(planes).sum() / usable.samples().length);
        return Optional.of(new BlurEvidence(
                new Picture(planes),
                usable,
                new NoiseModel.Channel(gain * gain * noise.floor(), gain * noise.slope(), light)));
    }

    /** The whole frame at a scale. A large one gets there by way of its halves, which are kept. */
    public synchronized BlurEvidence reduced(double scale) {
        BlurEvidence from = whole;
        double left = scale;
        for (int n = 0; left < 0.5 + 1e-9 && from.usable().samples().length > MANY_PIXELS; n++, left *= 2) {
            if (halves.size() == n) {
                halves.add(from.halved());
            }
            from = halves.get(n);
        }
        return from.reduced(left > 1 - 1e-6 ? 1 : left);
    }

    private static Plane ones(Plane like) {
        Plane ones = new Plane(like.width(), like.height());
        Arrays.fill(ones.samples(), 1);
        return ones;
    }

    private static Plane unclipped(Observation observation) {
        Plane known = observation.present();
        Plane usable = known == null ? ones(observation.picture().plane(0)) : known.copy();
        for (Plane plane : observation.picture().planes()) {
            for (int i = 0; i < plane.samples().length; i++) {
                if (plane.samples()[i] >= observation.clipLevel()) {
                    usable.samples()[i] = 0;
                }
            }
        }
        return usable;
    }

    /** The mean of the planes; a single one is not copied. */
    public static Plane mean(List<Plane> planes) {
        if (planes.size() == 1) {
            return planes.get(0);
        }
        Plane mean = new Plane(planes.get(0).width(), planes.get(0).height());
        planes.forEach(plane -> Vectors.add(mean.samples(), 1f / planes.size(), plane.samples()));
        return mean;
    }

    private static double contrast(Plane light, Plane measured, double finePixels) {
        float[] detail = OpenCv.gaussian(light, finePixels).samples();
        Vectors.add(
                detail, -1, OpenCv.gaussian(light, COARSE_TO_FINE * finePixels).samples());
        Vectors.multiply(detail, measured.samples());
        return Math.sqrt(Vectors.dot(detail, detail) / Math.max(1, measured.sum()));
    }
}
