package dev.singlet.correction.estimate;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;

/**
 * A photo reduced to the scale at which its depth is judged and its blend is made. Defocus and aberrations grow with the
 * frame, so at this scale they are a few pixels wide on any sensor, and the work is bounded.
 *
 * @param level the developed light
 * @param samples what the solver fits
 */
public record WorkingFrame(Level level, Samples samples) {
    /** The frame is halved until its long side is at most this. */
    private static final int LONGEST_SIDE = 2800;

    /** A lens's frame is also halved until the blur's radius is at most this, which the tiles' margins hold. */
    private static final double WIDEST_RADIUS = 14;

    /** And until the product of the two is at most this: the longer the frame the more halving saves, and the wider the blur the less it loses. */
    private static final double LARGEST_PRODUCT = 20_000;

    /** It is reduced in strips of this many of its own rows. */
    private static final int STRIP = 8;

    /** For a frame and the typical radius of its blur. */
    public static int reductionFor(Region frame, double blurRadius) {
        int reduction = 1;
        int side = Math.max(frame.width(), frame.height());
        while (side > LONGEST_SIDE * reduction
                || blurRadius > WIDEST_RADIUS * reduction
                || side * blurRadius > LARGEST_PRODUCT * reduction * reduction) {
            reduction *= 2;
        }
        return reduction;
    }

    /** The reduction is a power of two. */
    public static WorkingFrame of(SensorFrame sensor, int reduction) {
        Region all = sensor.bounds();
        if (reduction == 1) {
            Observation whole = sensor.part(all);
            return new WorkingFrame(sensor.level(whole.developed(), all, 1), Samples.of(whole));
        }
        return of(sensor, all, reduction);
    }

    /** Of a part of the sensor that starts at a reduced pixel. The reduction is at least 2. */
    public static WorkingFrame of(SensorFrame sensor, Region all, int reduction) {
        Region frame = Pyramid.over(all, reduction);
        int channels = sensor.photo().picture().channels();
        List<Plane> light = Parallel.map(channels, c -> new Plane(frame.width(), frame.height()));
        List<byte[]> trust = Parallel.map(channels, c -> new byte[frame.width() * frame.height()]);
        Parallel.forEach((frame.height() + STRIP - 1) / STRIP, strip -> {
            Samples part = Samples.of(
                    sensor.part(new Region(all.x(), all.y() + strip * STRIP * reduction, all.width(), STRIP * reduction)
                            .within(all)));
            for (int done = 1; done < reduction; done *= 2) {
                part = part.halved();
            }
            for (int c = 0; c < channels; c++) {
                int length = part.trust().get(c).length;
                System.arraycopy(
                        part.light().plane(c).samples(),
                        0,
                        light.get(c).samples(),
                        strip * STRIP * frame.width(),
                        length);
                System.arraycopy(part.trust().get(c), 0, trust.get(c), strip * STRIP * frame.width(), length);
            }
        });
        if (sensor.photo().mosaic().isPresent()) {
            Parallel.forEach(channels, c -> undoInterpolation(light.get(c), c, reduction));
        }
        Level level = sensor.level(new Picture(light), frame, reduction);
        return new WorkingFrame(
                level,
                new Samples(
                        level.light(),
                        trust,
                        null,
                        sensor.noise().times(c -> level.sampling().noiseGain(c) / (reduction * reduction))));
    }

    /** A mosaic's gaps were filled by a blur whose variance is a quarter of a square pixel in green, and half of one otherwise. */
    private static void undoInterpolation(Plane light, int channel, int reduction) {
        Planes.sharpen(light, (channel == 1 ? 0.25 : 0.5) / (reduction * reduction));
    }

    /** At half the size. */
    public WorkingFrame halved() {
        Level half = level.halved();
        return new WorkingFrame(
                half,
                new Samples(
                        half.light(),
                        samples.halved().trust(),
                        null,
                        samples.noise().times(c -> 0.25)));
    }

    public Region bounds() {
        return level.area();
    }

    public int reduction() {
        return level.reduction();
    }

    /** The samples, for what reads no trust. */
    public Observation observation() {
        return new Observation(
                samples.light(), samples.mosaic(), null, level.clipLevel(), samples.noise(), level.whiteBalance());
    }

    /** The pixels that hold a region of the whole frame. */
    public Region over(Region region) {
        return Pyramid.over(region, reduction());
    }

    /** The whole frame's pixels in a region of this one. They may overhang the frame by less than one of these. */
    public Region under(Region region) {
        return Pyramid.under(region, reduction());
    }

    /** A picture of some of those pixels, reduced as this frame was. */
    public Picture reduced(Picture picture) {
        Picture reduced = picture;
        for (int done = 1; done < reduction(); done *= 2) {
            reduced = Pyramid.halved(reduced);
        }
        return reduced;
    }
}
