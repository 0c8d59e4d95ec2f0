package dev.singlet.profiles;

import dev.singlet.imaging.run.Internal;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * The fall of light towards the corners. A channel at p receives 1 + a1 r² + a2 r⁴ + a3 r⁶ times the light at the
 * centre c, where r = |p − c| / {@code unitPixels}. Positions are the photo's own pixels, distortion and all, with (0,
 * 0) at the middle of the first.
 *
 * @param unitPixels the radius at which r is 1: half the diagonal of the frame that was measured, or less if the lens
 *     does not cover it
 * @param falloffs one for each channel, or one for all
 */
public record Vignetting(double centreX, double centreY, double unitPixels, List<Falloff> falloffs) {
    /** Past this r the polynomial was fitted to nothing, and may turn anywhere. */
    @Internal
    public static final double FARTHEST_RADIUS = 1.05;

    private static final double FARTHEST_SQUARED = FARTHEST_RADIUS * FARTHEST_RADIUS;

    /** Five stops: making up for more would show only noise. */
    private static final double DARKEST = 1.0 / 32;

    /** The coefficients of one channel. */
    public record Falloff(double a1, double a2, double a3) {
        public Falloff {
            if (!Double.isFinite(a1 + a2 + a3)) {
                throw new IllegalArgumentException("vignetting needs finite numbers");
            }
        }
    }

    public Vignetting {
        falloffs = List.copyOf(falloffs);
        if (falloffs.isEmpty() || !(unitPixels > 0 && Double.isFinite(centreX + centreY + unitPixels))) {
            throw new IllegalArgumentException("vignetting needs a channel, a centre and a unit above 0");
        }
    }

    /** The share of light that arrives; divide by it to correct. It stays level past r = 1.05, and above 1/32. */
    public double transmissionAt(double x, double y, int channel) {
        Falloff falloff = falloff(channel);
        double squared = (x - centreX) * (x - centreX) + (y - centreY) * (y - centreY);
        double r2 = Math.min(FARTHEST_SQUARED, squared / (unitPixels * unitPixels));
        return Math.max(DARKEST, 1 + r2 * (falloff.a1() + r2 * (falloff.a2() + r2 * falloff.a3())));
    }

    /** The vignetting this share of the way to another of the same frame. */
    @Internal
    public Vignetting towards(Vignetting other, double share) {
        DoubleBinaryOperator mix = (own, others) -> own + share * (others - own);
        double r2 = Math.pow(unitPixels / other.unitPixels, 2);
        List<Falloff> mixed = IntStream.range(0, Math.max(falloffs.size(), other.falloffs.size()))
                .mapToObj(channel -> new Falloff(
                        mix.applyAsDouble(
                                falloff(channel).a1(), other.falloff(channel).a1() * r2),
                        mix.applyAsDouble(
                                falloff(channel).a2(), other.falloff(channel).a2() * r2 * r2),
                        mix.applyAsDouble(
                                falloff(channel).a3(), other.falloff(channel).a3() * r2 * r2 * r2)))
                .toList();
        return new Vignetting(
                mix.applyAsDouble(centreX, other.centreX),
                mix.applyAsDouble(centreY, other.centreY),
                unitPixels,
                mixed);
    }

    public Falloff falloff(int channel) {
        return falloffs.get(falloffs.size() == 1 ? 0 : channel);
    }
}
