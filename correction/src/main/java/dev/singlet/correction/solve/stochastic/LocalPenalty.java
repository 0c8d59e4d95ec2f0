package dev.singlet.correction.solve.stochastic;

/**
 * A penalty on a picture or a kernel that is a sum of local terms, none negative. The walk only ever asks what it costs round one
 * sample, so a prior needs no gradient and need not be convex. {@link LocalPenalties} has the usual ones.
 */
@FunctionalInterface
public interface LocalPenalty {
    /**
     * The sum of the terms that depend on {@code planes[channel][place]}. It may read two samples to each side.
     *
     * @param width the distance from a sample to the one below it
     */
    float around(float[][] planes, int channel, int place, int width);

    default LocalPenalty times(double weight) {
        float factor = (float) weight;
        return (planes, channel, place, width) -> factor * around(planes, channel, place, width);
    }

    default LocalPenalty plus(LocalPenalty other) {
        return (planes, channel, place, width) ->
                around(planes, channel, place, width) + other.around(planes, channel, place, width);
    }
}
