package dev.singlet.correction.estimate;

import dev.singlet.imaging.photo.Storage;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The noise of each channel: its variance grows in a straight line with the light, as shot and read noise do. */
public record NoiseModel(List<Channel> channels) {
    /** The slope that suits a JPEG of quality 50. An error that is even in sRGB values grows with light like shot noise. */
    private static final double JPEG_SLOPE = 1.5e-3;

    /**
     * variance = floor + slope · light.
     *
     * @param meanLight the channel's average over the photo
     */
    public record Channel(double floor, double slope, double meanLight) {
        public double variance(double light) {
            return floor + slope * Math.max(0, light);
        }

        /** The standard deviation at the photo's average light, for methods that take one figure. */
        public double sigma() {
            return Math.sqrt(variance(meanLight));
        }
    }

    public NoiseModel {
        channels = List.copyOf(channels);
    }

    /** This noise, or the error of the file's compression where that is larger: JPEG hides noise but keeps the error. */
    public NoiseModel storedAs(Storage storage) {
        if (!storage.lossy()) {
            return this;
        }
        int quality = storage.jpegQuality();
        double tableScale = quality < 50 ? 50.0 / quality : Math.max(0.02, 2 - quality / 50.0);
        // The error grows less than the square of the steps, because ever more coefficients are zero anyway.
        double least = JPEG_SLOPE * tableScale;
        return new NoiseModel(channels.stream()
                .map(own -> new Channel(own.floor, Math.max(own.slope, least), own.meanLight))
                .toList());
    }

    public Channel channel(int channel) {
        return channels.get(channel);
    }

    /** The noise with each channel's variance times a factor. */
    public NoiseModel times(IntToDoubleFunction factor) {
        return new NoiseModel(IntStream.range(0, channels.size())
                .mapToObj(c -> new Channel(
                        factor.applyAsDouble(c) * channel(c).floor,
                        factor.applyAsDouble(c) * channel(c).slope,
                        channel(c).meanLight))
                .toList());
    }
}
