package dev.singlet.imaging.colour;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the values in a developed picture's file mean.
 *
 * @param toXyz the primaries, as in {@link Primaries}; of no account for grey and bands
 * @param curves one for all channels, or one each for red, green and blue
 * @param profile the ICC profile that this was read from, if any
 */
public record ColourSpace(String name, Matrix3 toXyz, List<ToneCurve> curves, byte @Nullable [] profile) {
    public static final ColourSpace SRGB = new ColourSpace("sRGB", Primaries.SRGB, ToneCurve.SRGB);
    public static final ColourSpace ADOBE_RGB =
            new ColourSpace("Compatible with Adobe RGB (1998)", Primaries.ADOBE_RGB, ToneCurve.gamma(563 / 256.0));

    public ColourSpace(String name, Matrix3 toXyz, ToneCurve curve) {
        this(name, toXyz, List.of(curve), null);
    }

    public ToneCurve curve(int channel) {
        return curves.get(Math.min(channel, curves.size() - 1));
    }

    /** The same primaries without a tone curve. */
    public ColourSpace linear() {
        return curves.stream().allMatch(ToneCurve.LINEAR::equals)
                ? this
                : new ColourSpace(name + ", linear", toXyz, ToneCurve.LINEAR);
    }

    public boolean isSrgb() {
        return curves.stream().allMatch(ToneCurve.SRGB::equals) && Primaries.areSrgb(toXyz);
    }

    /** From this space's linear light to linear sRGB. */
    public Matrix3 toSrgb() {
        return Primaries.SRGB.inverse().times(toXyz);
    }
}
