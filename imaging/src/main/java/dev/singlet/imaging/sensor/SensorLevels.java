package dev.singlet.imaging.sensor;

import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import java.util.List;
import java.util.OptionalInt;

/**
 * Where black and clipping lie among a frame's decoded samples.
 *
 * @param resultScale what a result is multiplied by when it is written. A white that was only found must not change a
 *     result's brightness, since the next frame may have nothing clipped to find it by.
 * @param bits that the sensor's counts take up
 * @param foundWhite the count at which the frame was seen to clip, if no white was stated
 */
@Internal
public record SensorLevels(
        float black, float white, float resultScale, int bits, boolean whiteStated, OptionalInt foundWhite) {
    /** The depths of the sensors whose counts are saved in 16 bits. */
    private static final int[] SENSOR_BITS = {10, 12, 14};

    /** An SDK that takes the black level off leaves clipping up to a sixteenth short of the largest count. */
    private static final double LOWEST_CLIPPING = 0.93;

    /** Noise leaves one sample or two at a frame's highest count, and stuck pixels a few more. */
    private static final int FEWEST_CLIPPED = 16;

    /** Counts this far above a stated white, in more than stray pixels, are on another scale. */
    private static final float FAR_ABOVE_WHITE = 2;

    private static final double STRAY_SHARE = 0.01;

    /** The levels of a photo in whose file the number {@code fullCount} was decoded as 1. */
    public static SensorLevels of(Photo decoded, double fullCount, SampleLayout layout) {
        int fileBits = decoded.storage().bits();
        int blackCount = layout.black().orElse(0);
        float black = (float) (blackCount / fullCount);
        float asRead = decoded.metadata().countsAtWhite();
        if (layout.white().isPresent()) {
            int count = layout.white().getAsInt();
            float white = (float) (count / fullCount);
            requireOrder(blackCount, count);
            requireScale(decoded, white, count, fullCount);
            return new SensorLevels(black, white, 1, bitsFor(count, fileBits), true, OptionalInt.empty());
        }
        ToneCurve curve = decoded.metadata().colourSpace().curve(0);
        OptionalInt found = fileBits == Character.SIZE && fullCount == Character.MAX_VALUE
                ? clipping(decoded.picture(), curve)
                : OptionalInt.empty();
        if (found.isEmpty()) {
            requireOrder(blackCount, Math.round(fullCount));
            return new SensorLevels(black, 1, asRead, fileBits, false, found);
        }
        requireOrder(blackCount, found.getAsInt());
        float white = light(curve, found.getAsInt());
        return new SensorLevels(
                black, white, (white - black) / (1 - black), bitsFor(found.getAsInt(), fileBits), false, found);
    }

    /** Whether these levels serve a later frame too: a white that was found may prove too low. */
    public boolean holdFor(Picture decoded) {
        return foundWhite.isEmpty() || highest(decoded, white) <= white;
    }

    boolean changeNothing() {
        return black == 0 && white == 1 && !whiteStated;
    }

    /** Puts black at 0 and clipping at 1, in place. Noise below black stays. */
    void apply(Plane plane) {
        float[] samples = plane.samples();
        float gain = 1 / (white - black);
        for (int i = 0; i < samples.length; i++) {
            samples[i] = samples[i] >= white ? 1 : (samples[i] - black) * gain;
        }
    }

    /** Brings the reader's notes up to date. */
    void amend(List<String> notes) {
        if (whiteStated) {
            notes.removeIf(note -> note.contains("no stated white"));
        }
        foundWhite.ifPresent(count -> notes.add("It clips at " + count + ", so it was taken for " + bits
                + " bits inside 16; give that with " + Setting.WHITE_LEVEL + " to use the whole range."));
    }

    private static OptionalInt clipping(Picture picture, ToneCurve curve) {
        float top = highest(picture, light(curve, (1 << SENSOR_BITS[SENSOR_BITS.length - 1]) - 1));
        for (int bits : SENSOR_BITS) {
            int largest = (1 << bits) - 1;
            if (top > light(curve, largest)) {
                continue;
            }
            for (int count = largest; count >= LOWEST_CLIPPING * largest; count--) {
                if (light(curve, count) == top) {
                    // A frame of one value throughout is no sensor's.
                    long clipped = countFrom(picture, top);
                    return clipped >= FEWEST_CLIPPED && (count == largest || clipped < samples(picture))
                            ? OptionalInt.of(count)
                            : OptionalInt.empty();
                }
            }
        }
        return OptionalInt.empty();
    }

    private static float light(ToneCurve curve, int count) {
        return (float) curve.toLight(count / (double) Character.MAX_VALUE);
    }

    /** The highest sample, or the first that is above {@code enough}. */
    private static float highest(Picture picture, float enough) {
        float highest = 0;
        for (Plane plane : picture.planes()) {
            for (float sample : plane.samples()) {
                if (sample > highest) {
                    if (sample > enough) {
                        return sample;
                    }
                    highest = sample;
                }
            }
        }
        return highest;
    }

    private static long countFrom(Picture picture, float level) {
        long count = 0;
        for (Plane plane : picture.planes()) {
            for (float sample : plane.samples()) {
                count += sample >= level ? 1 : 0;
            }
        }
        return count;
    }

    private static long samples(Picture picture) {
        return (long) picture.width() * picture.height() * picture.channels();
    }

    private static int bitsFor(int whiteCount, int fileBits) {
        return Math.min(fileBits, Integer.SIZE - Integer.numberOfLeadingZeros(whiteCount));
    }

    private static void requireOrder(long black, long white) {
        if (black >= white) {
            throw new Refusal("a black level of " + black + " is not below its white of " + white
                    + "; give this file's own with " + Setting.BLACK_LEVEL + " and " + Setting.WHITE_LEVEL);
        }
    }

    private static void requireScale(Photo decoded, float white, int whiteCount, double fullCount) {
        Picture picture = decoded.picture();
        String wayOut = "; give this file's own levels with " + Setting.BLACK_LEVEL + " and " + Setting.WHITE_LEVEL;
        boolean wholeNumbers = decoded.storage().bits() <= Character.SIZE;
        if (white > 1 && (wholeNumbers || (fullCount == 1 && highest(picture, 1) <= 1))) {
            throw new Refusal(
                    "its values end at " + Math.round(fullCount) + ", below a white level of " + whiteCount + wayOut);
        }
        if (countFrom(picture, FAR_ABOVE_WHITE * white) > STRAY_SHARE * samples(picture)) {
            throw new Refusal("its values reach " + Math.round(highest(picture, Float.MAX_VALUE) * fullCount)
                    + ", far above a white level of " + whiteCount + wayOut);
        }
    }
}
