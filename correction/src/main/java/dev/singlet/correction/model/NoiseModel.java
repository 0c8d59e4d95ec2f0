package dev.singlet.correction.model;

import java.util.List;

/** The noise of each channel: its variance grows in a straight line with the light, as shot and read noise do. */
public record NoiseModel(List<Channel> channels) {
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

    public Channel channel(int channel) {
        return channels.get(channel);
    }
}
