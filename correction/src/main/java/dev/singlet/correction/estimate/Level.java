package dev.singlet.correction.estimate;

import dev.singlet.correction.forward.Sampling;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import java.util.List;

/**
 * A photo's developed light, or a part of it, at one scale.
 *
 * @param area where the light lies in the reduced frame
 * @param reduction the whole frame's pixels to one of these
 * @param noise that of the sensor's samples
 * @param whiteBalance see {@link Observation}
 */
public record Level(
        Picture light,
        Region area,
        int reduction,
        Sampling sampling,
        NoiseModel noise,
        float clipLevel,
        List<Double> whiteBalance) {
    /** Writes a region of the reduced frame. Past the light's edge, the edge repeats. */
    public void read(int channel, Region region, float[] samples) {
        light.plane(channel).cropInto(region.moved(-area.x(), -area.y()), samples);
    }

    /** The light in a region of the reduced frame, which is not to be changed. */
    public Picture in(Region region) {
        return region.equals(area) ? light : light.crop(region.moved(-area.x(), -area.y()));
    }

    /** At the next coarser scale. The area must start at an even pixel. */
    Level halved() {
        Picture half = Pyramid.halved(light);
        return new Level(
                half,
                half.bounds().moved(area.x() / 2, area.y() / 2),
                2 * reduction,
                sampling,
                noise,
                clipLevel,
                whiteBalance);
    }

    /** The variance of white noise that has the power of this level's. */
    public double noiseVariance(int channel, double brightness) {
        return noise.channel(channel).variance(brightness) * sampling.noiseGain(channel) / (reduction * reduction);
    }

    /** The share of red's and blue's detail that is their own. A mosaic is reduced without any borrowing from green. */
    public double ownShare(double fx, double fy) {
        return sampling == Sampling.BAYER && reduction > 1 ? 1 : sampling.ownShare(fx / reduction, fy / reduction);
    }

    public double balance(int channel) {
        return whiteBalance.isEmpty() ? 1 : whiteBalance.get(channel);
    }

    /** The channels that depth is read from: the only one, or the first, the middle and the last. */
    public int[] telling() {
        int channels = light.channels();
        return channels < 3 ? new int[] {channels / 2} : new int[] {0, channels / 2, channels - 1};
    }
}
