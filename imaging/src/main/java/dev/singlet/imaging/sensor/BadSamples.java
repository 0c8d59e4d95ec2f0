package dev.singlet.imaging.sensor;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;

/**
 * The samples of a photo that no light through a lens can have made: hot, dead and stuck pixels, and cosmic rays. Light
 * spills onto the neighbouring samples, and they do not. See {@link SpikeSearch} for the rule.
 */
public record BadSamples(List<Sample> samples) {
    public static final BadSamples NONE = new BadSamples(List.of());

    /** A bad sample, and the light that its neighbours suggest. */
    public record Sample(int x, int y, int channel, float guess) {}

    /** The share of a point's peak that any cheap lens spills onto the next pixel; a Gaussian of σ = 0.56 does. */
    private static final double USUAL_SPILL = 0.2;

    /** A photo may be sharper than its profile, so a PSF's spill counts for only this share. */
    private static final double CAUTION = 0.5;

    /** With less spill than this a bad sample looks like a star. Correcting such a lens does not enlarge it either. */
    private static final double LEAST_SPILL = 0.01;

    public BadSamples {
        samples = List.copyOf(samples);
    }

    /** Those of a photo whose lens is not known. */
    public static BadSamples in(Photo photo) {
        return in(photo, List.of());
    }

    /** Those of a photo that was taken through these PSFs, the sharpest of which decides what may be a star. */
    public static BadSamples in(Photo photo, List<Kernel> psfs) {
        double spill = psfs.stream().mapToDouble(psf -> CAUTION * spill(psf)).reduce(USUAL_SPILL, Math::min);
        if (spill < LEAST_SPILL) {
            return NONE;
        }
        SpikeSearch search = new SpikeSearch(photo.picture(), photo.mosaic().orElse(null), spill);
        return new BadSamples(Parallel.map(photo.picture().channels(), search::in).stream()
                .flatMap(List::stream)
                .toList());
    }

    /** The mean of the four samples beside the peak, over the peak. */
    private static double spill(Kernel psf) {
        float[] weights = psf.plane().samples();
        int peak = 0;
        for (int i = 1; i < weights.length; i++) {
            if (weights[i] > weights[peak]) {
                peak = i;
            }
        }
        int width = psf.plane().width();
        float[] round = psf.plane().window(peak % width - 1, peak / width - 1, 3, 3);
        return (round[1] + round[3] + round[5] + round[7]) / (4 * round[4]);
    }

    public int count() {
        return samples.size();
    }

    /** Those at pixels where the mask is above 0. */
    public BadSamples where(Plane mask) {
        return new BadSamples(
                samples.stream().filter(bad -> mask.at(bad.x, bad.y) > 0).toList());
    }

    /** The same samples of another frame from this sensor, each with the mean of its nearest neighbours of its colour. */
    public BadSamples guessedIn(Photo frame) {
        int apart = frame.mosaic().isPresent() ? 2 : 1;
        return new BadSamples(samples.stream()
                .map(bad -> {
                    Plane round = frame.picture().plane(bad.channel).crop(new Region(bad.x, bad.y, 1, 1).grown(apart));
                    return new Sample(
                            bad.x,
                            bad.y,
                            bad.channel,
                            (round.at(0, apart)
                                            + round.at(2 * apart, apart)
                                            + round.at(apart, 0)
                                            + round.at(apart, 2 * apart))
                                    / 4);
                })
                .toList());
    }

    /** Those in a region, counted from its corner. */
    public BadSamples crop(Region region) {
        return new BadSamples(samples.stream()
                .filter(bad -> !new Region(bad.x, bad.y, 1, 1).within(region).isEmpty())
                .map(bad -> new Sample(bad.x - region.x(), bad.y - region.y(), bad.channel, bad.guess))
                .toList());
    }

    /** The photo with a guess in place of each, and what a mosaic interpolated from them made anew. */
    public Photo mended(Photo photo) {
        List<Plane> planes = Parallel.map(
                photo.picture().channels(),
                c -> samples.stream().anyMatch(bad -> bad.channel == c)
                        ? photo.picture().plane(c).copy()
                        : photo.picture().plane(c));
        for (Sample bad : samples) {
            planes.get(bad.channel).set(bad.x, bad.y, bad.guess);
            photo.mosaic().ifPresent(mosaic -> interpolateRound(bad, planes.get(bad.channel), mosaic));
        }
        Photo mended = photo.with(new Picture(planes));
        return photo.mosaic().map(mended::withMosaic).orElse(mended);
    }

    private static void interpolateRound(Sample bad, Plane plane, Mosaic mosaic) {
        Region round = touching(bad.x, bad.y, plane);
        for (int y = round.y(); y < round.bottom(); y++) {
            for (int x = round.x(); x < round.right(); x++) {
                if (mosaic.channelAt(x, y) != bad.channel) {
                    plane.set(x, y, measuredMean(plane, touching(x, y, plane), mosaic, bad.channel));
                }
            }
        }
    }

    private static Region touching(int x, int y, Plane plane) {
        return new Region(x, y, 1, 1).grown(1).within(new Region(0, 0, plane.width(), plane.height()));
    }

    private static float measuredMean(Plane plane, Region region, Mosaic mosaic, int channel) {
        float sum = 0;
        int count = 0;
        for (int y = region.y(); y < region.bottom(); y++) {
            for (int x = region.x(); x < region.right(); x++) {
                if (mosaic.channelAt(x, y) == channel) {
                    sum += plane.at(x, y);
                    count++;
                }
            }
        }
        return sum / count;
    }
}
